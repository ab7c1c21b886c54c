#pragma once

#include <atomic>
#include <chrono>
#include <condition_variable>
#include <cstdint>
#include <mutex>

#include "model/aligned_array.hpp"

namespace blinksweep::model {

/// Holds threads together between steps. A step takes microseconds, so waiting starts with a
/// spin. OpenMP's own barrier spins for milliseconds, which is ruinous when the thread it waits
/// for needs the same core; this one soon gives the core away.
class StepBarrier {
 public:
  /// How a thread's recent waits went. Each thread keeps its own.
  struct Patience {
    int spins = 0;
  };

  void wait(int threads, Patience& patience);

 private:
  alignas(cache_line) std::atomic<std::uint64_t> arrivals_{0};
  std::atomic<int> sleepers_{0};
  alignas(cache_line) std::mutex mutex_;
  std::condition_variable wake_;
};

}  // namespace blinksweep::model
