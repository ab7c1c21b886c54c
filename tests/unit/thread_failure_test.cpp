// What a simulation's threads need, and what happens when one of them fails.

#include <gtest/gtest.h>

#include <cstdint>
#include <new>
#include <vector>

#include "fixtures.hpp"

namespace blinksweep::testing {
namespace {

struct FailingObserver : model::GranularObserver {
  int steps_left = INT32_MAX;

  void on_step(const model::GranularReport& /*report*/) override {
    if (--steps_left == 0) throw std::bad_alloc();
  }
};

model::Parameters ring_of_four_blocks() {
  model::Parameters parameters = small_ring();
  parameters.ring.clusters = 4 * model::GranuleLayout::block_width;
  return parameters;
}

TEST(SimulationThreads, AnExceptionInAnyOfThemReachesTheCaller) {
  // The readout goes to the first thread, and the observers to the next ones in turn.
  for (std::size_t failing = 0; failing < 3; ++failing) {
    std::vector<FailingObserver> observers(3);
    observers[failing].steps_left = 150;
    model::Observers all;
    for (FailingObserver& observer : observers) all.granular.push_back(&observer);
    model::Simulation simulation({model::Protocol(ring_of_four_blocks())}, {1, 0}, 3);
    EXPECT_THROW(simulation.run(1000, all), std::bad_alloc) << failing;
  }
}

TEST(SimulationThreads, TheEstimateCountsTheScratchOfEachThatHasABlock) {
  model::Parameters point = ring_of_four_blocks();
  point.mf_gr.fibres = 2;
  point.cs.transient_rate = 10'000;
  const auto bytes = [&](int threads) { return model::Simulation::bytes({&point, 1}, threads); };
  const double spikes_in_a_step =
      10.0 * model::GranuleLayout::block_width * point.ring.cluster_size;
  EXPECT_GT(bytes(4) - bytes(1), 3 * spikes_in_a_step * sizeof(std::uint32_t));
  EXPECT_EQ(bytes(64), bytes(4));
}

}  // namespace
}  // namespace blinksweep::testing
