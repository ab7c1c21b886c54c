#include "model/step_counter.hpp"

#include <hwy/cache_control.h>

#include <algorithm>
#include <chrono>
#include <thread>

namespace blinksweep::model {
namespace {

constexpr unsigned most_spins = 2048;
constexpr unsigned waits_between_retries = 256;  // cores that were shared may have come free
constexpr std::chrono::microseconds yielding_time{300};
constexpr std::chrono::microseconds nap{50};

}  // namespace

void Waiter::wait_longer(const StepCounter& counter, std::int64_t steps) {
  const unsigned spins = most_spins >> std::min(vain_spins_ % waits_between_retries, 16U);
  for (unsigned spin = 0; spin < spins; ++spin) {
    hwy::Pause();
    if (counter.reached(steps)) {
      vain_spins_ = 0;
      return;
    }
  }
  ++vain_spins_;

  const auto stop_yielding = std::chrono::steady_clock::now() + yielding_time;
  while (!counter.reached(steps)) {
    if (std::chrono::steady_clock::now() < stop_yielding) {
      std::this_thread::yield();
    } else {
      std::this_thread::sleep_for(nap);
    }
  }
}

}  // namespace blinksweep::model
