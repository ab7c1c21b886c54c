#include "model/common/spin_barrier.hpp"

#include <hwy/cache_control.h>

#include <algorithm>
#include <chrono>
#include <thread>

namespace blinksweep::model {
namespace {

constexpr unsigned most_spins = 2048;
constexpr unsigned waits_between_retries = 256;  // cores that were shared may have come free
constexpr std::chrono::microseconds yielding_time{300};
constexpr std::chrono::microseconds sleep_time{50};

}  // namespace

void SpinBarrier::Participant::wait_longer(const Counter& other) {
  const unsigned spins = most_spins >> std::min(failed_spins_ % waits_between_retries, 16U);
  for (unsigned spin = 0; spin < spins; ++spin) {
    hwy::Pause();
    if (has_arrived(other)) {
      failed_spins_ = 0;
      return;
    }
  }
  ++failed_spins_;

  const auto stop_yielding = std::chrono::steady_clock::now() + yielding_time;
  while (!has_arrived(other)) {
    if (abandoned_) throw Abandoned();
    if (std::chrono::steady_clock::now() < stop_yielding) {
      std::this_thread::yield();
    } else {
      std::this_thread::sleep_for(sleep_time);
    }
  }
}

}  // namespace blinksweep::model
