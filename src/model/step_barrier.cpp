#include "model/step_barrier.hpp"

#include <hwy/cache_control.h>

#include <algorithm>
#include <thread>

namespace blinksweep::model {
namespace {

constexpr int fewest_spins = 8;
constexpr int most_spins = 1024;
constexpr std::chrono::microseconds yielding_time{200};

}  // namespace

void StepBarrier::wait(int threads, Patience& patience) {
  const auto team = static_cast<std::uint64_t>(threads);
  const std::uint64_t arrival = ++arrivals_;
  const std::uint64_t goal = (arrival + team - 1) / team * team;
  if (arrival == goal) {
    if (sleepers_ > 0) {
      const std::lock_guard lock(mutex_);
      wake_.notify_all();
    }
    return;
  }

  const auto passed = [&] { return arrivals_ >= goal; };
  // Spinning that pays earns more of it; spinning in vain means that cores are shared.
  for (int spin = 0; spin < patience.spins; ++spin) {
    if (passed()) {
      patience.spins = std::min(most_spins, 2 * patience.spins);
      return;
    }
    hwy::Pause();
  }
  patience.spins = std::max(fewest_spins, patience.spins / 2);

  const auto give_up = std::chrono::steady_clock::now() + yielding_time;
  while (std::chrono::steady_clock::now() < give_up) {
    if (passed()) return;
    std::this_thread::yield();
  }

  std::unique_lock lock(mutex_);
  ++sleepers_;
  wake_.wait(lock, passed);
  --sleepers_;
}

}  // namespace blinksweep::model
