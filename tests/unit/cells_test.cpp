// Single cells and synapses against closed forms.

#include <cmath>

#include "fixtures.hpp"
#include "model/common/population.hpp"

namespace blinksweep::testing {
namespace {

using model::CellKind;

constexpr model::Cell plain_cell{.capacitance = 10,
                                 .g_leak = 1,
                                 .v_leak = -60,
                                 .g_ahp = 20,
                                 .tau_ahp = 5,
                                 .v_ahp = -80,
                                 .v_threshold = 200};

/// One cell with one synapse of weight 1.
class OneCell {
 public:
  OneCell(const model::Cell& cell, const model::Receptor& receptor, float start,
          model::Integrator integrator = model::Integrator::exponential)
      : membrane_(cell, {.integrator = integrator, .v_limit = 500}),
        population_(membrane_, {{0, membrane_.channel(1, receptor)}}, {start}) {}

  bool step(float spikes = 0) {
    population_.input(0, 0) = spikes;
    conductance = population_.mean_conductance(0, 0, population_.input(0, 0));
    model::RowBits fired = 0;
    EXPECT_TRUE(population_.advance(0, {&fired, 1}));
    return fired != 0;
  }
  [[nodiscard]] double v() const { return population_.potential(0); }

  double conductance = 0;

 private:
  model::Membrane membrane_;
  model::Population population_;
};

TEST(Membrane, OneStepIsWithinAHundredthOfAMillivoltAtAnyConductance) {
  on_every_instruction_set([] {
    for (int i = 0; i <= 1200; ++i) {
      const double x = 1e-6 * std::pow(10, i / 100.0);
      model::Cell cell = plain_cell;
      cell.g_leak = x * cell.capacitance;
      cell.v_leak = -100;
      OneCell one(cell, {0, 0, 1}, 100);
      one.step();
      ASSERT_NEAR(one.v(), -100 + 200 * std::exp(-x), 0.01) << "g dt / C = " << x;
    }
  });
}

TEST(Membrane, IntegratesACurrentWithNoLeak) {
  model::Cell cell = plain_cell;
  cell.g_leak = 0;
  cell.i_ext = 5;
  OneCell one(cell, {0, 0, 1}, -60);
  for (int step = 0; step < 40; ++step) one.step();
  EXPECT_NEAR(one.v(), -60 + 40 * 5.0 / 10, 1e-3);
}

TEST(Membrane, EveryKindRelaxesToItsRestingPotential) {
  model::Parameters parameters = small_ring();
  parameters.cs = {};
  parameters.us.rate = 0;
  const std::array cells{&parameters.gr, &parameters.go, &parameters.pc,
                         &parameters.bc, &parameters.cn, &parameters.io};
  for (model::Cell* cell : cells) {
    cell->v_threshold = 200;
    cell->i_ext = 7;
  }
  model::Simulation start({model::Protocol(parameters)}, {1, 0}, 1);
  model::Simulation later({model::Protocol(parameters)}, {1, 0}, 1);
  run(later, 12);
  for (std::size_t kind = 0; kind < cells.size(); ++kind) {
    const model::Cell& cell = *cells[kind];
    const double rest = cell.v_leak + cell.i_ext / cell.g_leak;
    const auto before = start.potentials(static_cast<CellKind>(kind));
    const auto after = later.potentials(static_cast<CellKind>(kind));
    for (std::size_t i = 0; i < before.size(); ++i) {
      ASSERT_NEAR(before[i], cell.v_leak, 5);
      ASSERT_NEAR(after[i],
                  rest + (before[i] - rest) * std::exp(-12 * cell.g_leak / cell.capacitance), 1e-3);
    }
  }
}

TEST(Membrane, FiresAtTheCrossingTimeAndOnEveryStepAboveThreshold) {
  model::Cell cell = plain_cell;
  cell.i_ext = 20;  // rests at -40
  cell.v_threshold = -50;
  cell.g_ahp = 0;
  OneCell one(cell, {0, 0, 1}, -60);
  // -40 - 20 exp(-t / 10) reaches -50 at t = 6.93 ms.
  for (int end = 1; end <= 12; ++end) EXPECT_EQ(one.step(), end >= 7) << end;
  EXPECT_NEAR(one.v(), -40 - 20 * std::exp(-1.2), 1e-3);  // never reset
}

TEST(Membrane, ASpikeSetsTheAhpAndDoesNotAddToIt) {
  model::Cell cell = plain_cell;
  cell.v_threshold = -200;  // it fires on every step
  OneCell one(cell, {0, 0, 1}, -60);
  for (int step = 0; step < 50; ++step) ASSERT_TRUE(one.step());
  const double ahp = cell.g_ahp * (1 + std::exp(-1 / cell.tau_ahp)) / 2;
  EXPECT_NEAR(one.v(), (cell.g_leak * cell.v_leak + ahp * cell.v_ahp) / (cell.g_leak + ahp), 1e-3);
}

TEST(Synapse, DecaysExactlyAndSumsItsSpikes) {
  OneCell one(plain_cell, {0.7, 0, 8.3}, -60);
  for (int time = 0; time < 40; ++time) {
    one.step(time == 0 ? 1.0F : time == 10 ? 2.0F : 0.0F);
    const auto at = [&](double t) {
      return 0.7 * (std::exp(-t / 8.3) + (time >= 10 ? 2 * std::exp(-(t - 10) / 8.3) : 0));
    };
    EXPECT_NEAR(one.conductance, (at(time) + at(time + 1)) / 2, 1e-5);
  }
}

TEST(Synapse, WithNoLeakOneSpikeMovesThePotentialByItsClosedForm) {
  model::Cell cell = plain_cell;
  cell.g_leak = 0;
  OneCell one(cell, {0.1, 0, 50}, -60);
  one.step(1);
  for (int step = 1; step < 100; ++step) one.step();
  // v = v_0 exp(-integral of g / C)
  EXPECT_NEAR(one.v(), -60 * std::exp(-0.1 * 50 * (1 - std::exp(-2.0)) / 10), 2e-3);
}

TEST(Heun, OneStepByHand) {
  OneCell one(plain_cell, {4, 0, 1 / std::log(2.0)}, -60, model::Integrator::heun);
  one.step(1);
  // Slopes: 4 * 60 / 10 = 24, then (-1 * 24 + 2 * 36) / 10 = 4.8.
  EXPECT_NEAR(one.v(), -60 + (24 + 4.8) / 2, 1e-4);
}

}  // namespace
}  // namespace blinksweep::testing
