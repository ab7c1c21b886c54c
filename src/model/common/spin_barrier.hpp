#pragma once

#include <atomic>
#include <cstddef>
#include <cstdint>
#include <exception>
#include <span>
#include <vector>

#include "blinksweep/support/stopwatch.hpp"
#include "model/common/aligned_array.hpp"

namespace blinksweep::model {

/// A barrier that threads pass again and again. A thread first says that it has arrived, and may do
/// other work before it waits for the others.
class SpinBarrier {
  struct Counter {
    alignas(2 * cache_line) std::atomic<std::int64_t> arrivals{0};
  };

 public:
  /// Thrown from a wait for a thread that will never come.
  struct Abandoned : std::exception {};

  /// One thread's side. A wait is over in microseconds, so it starts with a spin. OpenMP's own
  /// barrier spins for milliseconds, which is ruinous when the awaited thread needs the same core;
  /// this spins less each time that spinning fails, and then gives the core away.
  class Participant {
   public:
    Participant(SpinBarrier& barrier, std::size_t thread, std::size_t threads)
        : all_(std::span(barrier.counters_).first(threads)),
          own_(all_[thread]),
          abandoned_(barrier.abandoned_) {}

    void arrive() { own_.arrivals.store(++arrivals_, std::memory_order_release); }
    void wait() {
      for (const Counter& other : all_) {
        if (has_arrived(other)) continue;
        const Stopwatch clock;
        wait_longer(other);
        seconds_waited_ += clock.seconds();
      }
    }
    void arrive_and_wait() {
      arrive();
      wait();
    }

    [[nodiscard]] double seconds_waited() const { return seconds_waited_; }

   private:
    [[nodiscard]] bool has_arrived(const Counter& other) const {
      return other.arrivals.load(std::memory_order_acquire) >= arrivals_;
    }
    void wait_longer(const Counter& other);

    std::span<Counter> all_;
    Counter& own_;
    const std::atomic<bool>& abandoned_;
    std::int64_t arrivals_ = 0;
    unsigned failed_spins_ = 0;  // in a row
    double seconds_waited_ = 0;
  };

  explicit SpinBarrier(std::size_t most_threads) : counters_(most_threads) {}

  /// A thread that fails calls this, so that the others do not wait for it for ever.
  void abandon() { abandoned_ = true; }

 private:
  std::vector<Counter> counters_;
  std::atomic<bool> abandoned_{false};
};

}  // namespace blinksweep::model
