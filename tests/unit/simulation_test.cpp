#include <gmock/gmock.h>

#include <cmath>
#include <cstring>
#include <limits>

#include "fixtures.hpp"
#include "model/granular/thread_share.hpp"

namespace blinksweep::testing {
namespace {

using ::testing::AllOf;
using ::testing::HasSubstr;
using ::testing::UnorderedElementsAre;

std::string results_of(const model::Parameters& parameters, int threads,
                       model::Seed seed = {1, 0}) {
  const run::TaskEnd end = ends_of({parameters}, threads, seed)[0];
  EXPECT_EQ(end.failure, "");
  return bits_of(end);
}

std::string divergence_of(const model::Parameters& parameters, int threads = 1) {
  const std::string failure = ends_of({parameters}, threads)[0].failure;
  return failure.empty() ? "no divergence" : failure;
}

model::Parameters ring_of_many_blocks(const char* preset_name) {
  model::Parameters parameters = small_ring(preset_name);
  parameters.ring = {.clusters = 709, .cluster_size = 3, .purkinje_cells = 17};
  parameters.go_gr.reach = 70;
  parameters.p_c = 0.02;
  parameters.gr_go.reach = 30;
  parameters.gr_pc.reach = 50;
  return parameters;
}

TEST(Simulation, GivesTheSameBitsOnAnyThreadsAndInstructionSet) {
  for (const char* preset_name : {"calibrated", "published"}) {
    const model::Parameters parameters = ring_of_many_blocks(preset_name);
    const std::string expected = results_of(parameters, 1);
    for (const int threads : {2, 3, 5})
      EXPECT_TRUE(results_of(parameters, threads) == expected) << threads;
    on_every_instruction_set([&] { EXPECT_TRUE(results_of(parameters, 2) == expected); });
    EXPECT_FALSE(results_of(parameters, 1, {1, 1}) == expected);
  }
}

TEST(Simulation, TheGuardedKernelGivesTheSameBitsAsTheUsualOne) {
  model::Parameters guarded = small_ring();
  guarded.v_limit = 82.5;  // too close to the reversal potentials to be proved safe
  EXPECT_TRUE(results_of(guarded, 1) == results_of(small_ring(), 1));
}

TEST(Simulation, RunningInPiecesChangesNothing) {
  const model::Parameters parameters = ring_of_many_blocks("calibrated");
  model::Simulation whole({model::Protocol(parameters)}, {1, 0}, 1);
  model::Simulation pieces({model::Protocol(parameters)}, {1, 0}, 3);
  run(whole, 900);
  for (const int steps : {1, 0, 596, 3, 300}) run(pieces, steps);
  EXPECT_EQ(pieces.potentials(model::CellKind::granule),
            whole.potentials(model::CellKind::granule));
  EXPECT_EQ(pieces.weights(), whole.weights());
}

TEST(Simulation, StopsWhenThePollSaysSo) {
  model::Simulation simulation({model::Protocol(ring_of_many_blocks("calibrated"))}, {1, 0}, 2);
  int heard = 0;
  Listener listener([&](const model::StepReport&) { ++heard; });
  const model::Observers observers{.by_readout = {{&listener}}};
  EXPECT_FALSE(simulation.run(4000, observers, [](std::int64_t step) { return step < 600; }));
  EXPECT_GT(heard, 600);
  EXPECT_LT(heard, 1200);
}

TEST(Divergence, NamesTheKindTheTimeAndTheCause) {
  const std::array names{"granule", "Golgi", "Purkinje", "basket", "nucleus", "olive"};
  for (std::size_t kind = 0; kind < names.size(); ++kind) {
    model::Parameters parameters = small_ring();
    const std::array cells{&parameters.gr, &parameters.go, &parameters.pc,
                           &parameters.bc, &parameters.cn, &parameters.io};
    cells[kind]->i_ext = -1e6;
    EXPECT_THAT(
        divergence_of(parameters, 2),
        AllOf(HasSubstr(names[kind]), HasSubstr(" 0 ms into the preparation"), HasSubstr("i_ext")));
  }
}

TEST(Divergence, HeunTripsTheGuardAtFullSizeUnlessTheLimitIsRaised) {
  model::Parameters parameters = preset("published");
  parameters.trials = 1;
  parameters.integrator = model::Integrator::heun;
  EXPECT_THAT(divergence_of(parameters),
              AllOf(HasSubstr("granule"), HasSubstr("in trial 1"), HasSubstr("heun")));
  parameters.v_limit = 1e300;
  EXPECT_EQ(divergence_of(parameters), "no divergence");
  parameters.p_c = 0.3;
  EXPECT_THAT(divergence_of(parameters), HasSubstr("not finite"));
}

TEST(Divergence, AReadoutThatFollowsTheLayerHearsNothingFromTheFaultOn) {
  model::Parameters parameters = preset("published");
  parameters.integrator = model::Integrator::heun;
  const auto steps_heard = [&](int threads) {
    model::Simulation simulation({model::Protocol(parameters)}, {1, 0}, threads);
    int heard = 0;
    Listener listener([&](const model::StepReport&) { ++heard; });
    simulation.run(2500, {.by_readout = {{&listener}}});
    EXPECT_THAT(simulation.failure(0), HasSubstr("granule"));
    return heard;
  };
  EXPECT_EQ(steps_heard(3), steps_heard(1));
}

TEST(ThreadShare, BlocksMoveToTheQuickerThreadUntilBothFinishTogether) {
  std::vector<model::ThreadShare> shares{{preset("published"), 0, 2}, {preset("published"), 1, 2}};
  const auto blocks = [&](std::size_t thread) {
    std::vector<std::size_t> all = shares[thread].inner;
    all.insert(all.end(), shares[thread].edges.begin(), shares[thread].edges.end());
    return all;
  };
  const auto settle = [&](double first_pace) {
    for (int stretch = 0; stretch < 20; ++stretch) {
      const std::array busy{first_pace * static_cast<double>(blocks(0).size()),
                            static_cast<double>(blocks(1).size())};
      for (model::ThreadShare& share : shares) share.balance(busy);
    }
  };
  settle(3);
  EXPECT_THAT(blocks(0), UnorderedElementsAre(0, 1, 2, 3));
  EXPECT_THAT(shares[1].edges, UnorderedElementsAre(4, 15));
  settle(1e-3);
  EXPECT_THAT(blocks(1), UnorderedElementsAre(15));
  settle(1);
  EXPECT_EQ(blocks(0).size(), 8);
}

TEST(Simulation, FlushesSubnormalsWhileItRunsAndNoLonger) {
  volatile float smallest = std::numeric_limits<float>::min();
  model::Simulation simulation({model::Protocol(small_ring())}, {1, 0}, 1);
  volatile float during = 1;
  run(simulation, 2, [&](const model::StepReport&) { during = smallest / 2; });
  EXPECT_TRUE(during == 0);
  EXPECT_TRUE(smallest / 2 > 0);
}

}  // namespace
}  // namespace blinksweep::testing
