#pragma once

#include <algorithm>
#include <chrono>
#include <thread>

namespace blinksweep::engine {

/// MPI's blocking calls spin on a core. This looks, naps, and looks again, with naps that grow to
/// `longest`: a quick answer is seen quickly, and a long wait costs next to nothing.
template <class Condition>
void sleep_until(Condition&& ready,
                 std::chrono::microseconds longest = std::chrono::milliseconds(2)) {
  std::chrono::microseconds pause{20};
  while (!ready()) {
    std::this_thread::sleep_for(pause);
    pause = std::min(longest, pause + pause / 4);
  }
}

}  // namespace blinksweep::engine
