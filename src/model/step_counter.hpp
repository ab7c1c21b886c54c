#pragma once

#include <atomic>
#include <cstdint>

namespace blinksweep::model {

/// Tells other threads how far one thread has come.
class StepCounter {
 public:
  void publish(std::int64_t steps) { steps_.store(steps, std::memory_order_release); }
  [[nodiscard]] bool reached(std::int64_t steps) const {
    return steps_.load(std::memory_order_acquire) >= steps;
  }

 private:
  std::atomic<std::int64_t> steps_{0};
};

/// One thread's way of waiting. A step takes microseconds, so it starts with a spin. OpenMP's own
/// barrier spins for milliseconds, which is ruinous when the awaited thread needs the same core;
/// this spins less each time that spinning was in vain, and then gives the core away.
class Waiter {
 public:
  void wait(const StepCounter& counter, std::int64_t steps) {
    if (!counter.reached(steps)) wait_longer(counter, steps);
  }

 private:
  void wait_longer(const StepCounter& counter, std::int64_t steps);

  unsigned vain_spins_ = 0;  // in a row
};

}  // namespace blinksweep::model
