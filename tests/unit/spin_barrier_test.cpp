#include "model/common/spin_barrier.hpp"

#include <gmock/gmock.h>

#include <array>
#include <chrono>
#include <cstddef>
#include <thread>
#include <vector>

namespace blinksweep::testing {
namespace {

/// The exchange uses plain memory, so ThreadSanitizer reports a barrier that orders too little.
TEST(SpinBarrier, AThreadSeesWhatEveryOtherWroteBeforeItArrived) {
  constexpr std::size_t threads = 4;
  constexpr int rounds = 2000;
  model::SpinBarrier barrier(threads + 1);            // it may be made for more threads than come
  std::array<std::array<int, threads>, 2> written{};  // rounds take turns, as the layer's steps do
  std::array<int, threads> stale{};
  const auto work = [&](std::size_t thread) {
    model::SpinBarrier::Participant participant(barrier, thread, threads);
    for (int round = 1; round <= rounds; ++round) {
      // Now and then one is so late that the others stop spinning, and sleep.
      if (round % 100 == static_cast<int>(thread))
        std::this_thread::sleep_for(std::chrono::milliseconds(2));
      written.at(round % 2)[thread] = round;
      participant.arrive();
      participant.wait();
      for (const int seen : written.at(round % 2)) stale[thread] += seen == round ? 0 : 1;
    }
  };
  std::vector<std::thread> running;
  for (std::size_t thread = 0; thread < threads; ++thread) running.emplace_back(work, thread);
  for (std::thread& thread : running) thread.join();
  EXPECT_THAT(stale, ::testing::Each(0));
}

TEST(SpinBarrier, NoThreadWaitsForOneThatHasFailed) {
  model::SpinBarrier barrier(2);
  std::thread failing([&] {
    model::SpinBarrier::Participant(barrier, 1, 2).arrive_and_wait();
    barrier.abandon();
  });
  model::SpinBarrier::Participant participant(barrier, 0, 2);
  const auto pass_twice = [&] {
    participant.arrive_and_wait();
    participant.arrive_and_wait();
  };
  EXPECT_THROW(pass_twice(), model::SpinBarrier::Abandoned);
  failing.join();
}

}  // namespace
}  // namespace blinksweep::testing
