// Phases, cycles and the tone's length, from the sweep file to the simulation.

#include <gmock/gmock.h>

#include <algorithm>
#include <map>
#include <numeric>

#include "blinksweep/design/jobs.hpp"
#include "blinksweep/fit/search/objective.hpp"
#include "blinksweep/measures/smoothing.hpp"
#include "blinksweep/model/protocol_parameters.hpp"
#include "blinksweep/model/readout/readout_input.hpp"
#include "blinksweep/model/stimuli.hpp"
#include "blinksweep/results/stored_design.hpp"
#include "blinksweep/sweepfile/sweep_file.hpp"
#include "fixtures.hpp"

namespace blinksweep::testing {
namespace {

using ::testing::ElementsAre;

std::string bits_alone(const model::Parameters& point, int threads = 1) {
  const run::TaskEnd end = ends_of({point}, threads)[0];
  EXPECT_EQ(end.failure, "");
  return bits_of(end);
}

TEST(Protocol, AChangeLastsForItsPhaseAndACycleStartsWithIt) {
  const model::Protocol protocol(design_of(R"(
parameters: {isi: {cycle: [100, 200]}}
protocol:
  - {name: a, trials: 3, us.rate: 7}
  - {name: skipped, trials: 0, us.rate: 8}
  - {name: b, trials: 1, isi: 300}
  - {name: c, trials: 4, isi: {cycle: [400, 500, 600]}}
  - {name: d, trials: 2})")
                                     .parameters(0));
  std::vector<double> intervals;
  std::vector<double> rates;
  for (int trial = 0; trial < protocol.trials(); ++trial) {
    intervals.push_back(protocol.stimuli_in(trial, {}).puff.time);
    rates.push_back(protocol.stimuli_in(trial, {}).puff.rate);
  }
  EXPECT_THAT(intervals, ElementsAre(100, 200, 100, 300, 400, 500, 600, 400, 100, 200));
  EXPECT_THAT(rates, ElementsAre(7, 7, 7, 25, 25, 25, 25, 25, 25, 25));
}

TEST(Protocol, TheTemplateIsTheMeanOfThePhasesPuffs) {
  const model::Protocol protocol(
      design_of("protocol: [{name: a, trials: 3, isi: {cycle: [225, 725]}}]").parameters(0));
  measures::Series expected(20);
  expected[4] = 0.2 * 2 / 3;
  expected[14] = 0.2 / 3;
  EXPECT_THAT(measures::puff_by_bin(protocol.phases()[0]),
              ::testing::Pointwise(::testing::DoubleNear(1e-12), expected));
}

/// The state of every cell and weight at the end. Measures would not do: some of them read a
/// parameter themselves, and so would change even if the simulation ignored it.
std::vector<float> final_state(const model::Parameters& point) {
  model::Simulation simulation({model::Protocol(point)}, {1, 0}, 1);
  std::vector<float> state;
  run(simulation, model::total_steps(point), [&](const model::StepReport& report) {
    state.assign(report.nucleus_weights.begin(), report.nucleus_weights.end());
  });
  std::erase(state, 1);  // weights that have not learned are as good as none
  const auto append = [&](const std::vector<float>& more) {
    state.insert(state.end(), more.begin(), more.end());
  };
  append(simulation.weights());
  using enum model::CellKind;
  for (const auto kind : {granule, golgi, purkinje, basket, nucleus, olive})
    append(simulation.potentials(kind));
  return state;
}

TEST(Protocol, EveryValueThatAPhaseMayChangeHasAnEffectAndInTheFirstIsAsIfThePointHadIt) {
  const auto in_second_phase = [](Changes changes) {
    changes.insert(changes.begin(), {"trials", 1});
    return with_phases(small_ring(), {{{"trials", 1}}, changes});
  };
  EXPECT_TRUE(bits_alone(in_second_phase({})) == bits_alone(small_ring()));
  const std::vector<float> unchanged = final_state(in_second_phase({}));
  for (const model::ParameterKey& key : model::plain_parameters()) {
    const std::string name = key.name();
    if (!key.row->by_phase || name == "isi_order") continue;  // which needs several intervals
    const double usual = key.get(small_ring());
    const double factor = name == "io_pc.weight" ? 100 : 0.1;  // that synapse is weak
    const std::map<std::string, double> coarse{
        {"trials", 3}, {"us.probe_every", 1}, {"us.background_rate", 50}, {"pc.silenced", 0.5}};
    const double value = coarse.contains(name) ? coarse.at(name)
                         : usual == 0          ? 0.01
                                               : factor * usual;
    EXPECT_FALSE(final_state(in_second_phase({{name, value}})) == unchanged) << name;

    model::Parameters plain = small_ring();
    key.set(plain, value);
    EXPECT_TRUE(bits_alone(with_phases(small_ring(), {{{"trials", 2}, {name, value}}})) ==
                bits_alone(plain))
        << name;
  }
}

TEST(ParameterKey, IsARowAPhaseAndATurn) {
  const model::ParameterKey key = model::parameter_named("protocol.Test.isi.2");
  EXPECT_EQ(key, model::ParameterKey(model::isi_row(), "test", 2));
  EXPECT_EQ(key.name(), "protocol.test.isi.2");
  EXPECT_EQ(key.plain(), model::parameter_named("isi"));
  EXPECT_TRUE(model::parameter_named("protocol.test.trials").allows(0));
  EXPECT_FALSE(model::parameter_named("trials").allows(0));
  EXPECT_FALSE(model::find_parameter("protocol.test.p_c"));
}

TEST(ParameterKey, ExistsInAPhaseForEveryNameThatReleasedSweepFilesMayUseThere) {
  for (const std::string& name :
       split("trials isi cs.transient_rate cs.transient_duration cs.sustained_rate "
             "cs.background_rate cs.duration us.rate us.duration us.probability mf_gr.weight "
             "go_gr.weight gr_go.weight gr_pc.weight gr_bc.weight bc_pc.weight io_pc.weight "
             "mf_cn.weight pc_cn.weight us_io.weight cn_io.weight plasticity.ltd_rate "
             "plasticity.ltp_rate mf_cn.ltp_rate mf_cn.ltd_rate us.background_rate "
             "us.probe_every pc.silenced isi_order",
             ' ')) {
    EXPECT_TRUE(model::find_parameter("protocol.a." + name)) << name;
  }
}

TEST(Protocol, GivesTheSameBitsSharedOrAloneOnAnyThreadsAndInstructionSet) {
  const Changes first{{"trials", 1}, {"isi.1", 300}, {"mf_cn.ltp_rate", 0.01}};
  const Changes louder{{"trials", 1}, {"cs.transient_rate", 3000}, {"go_gr.weight", 20}};
  model::Parameters wide = small_ring();
  wide.ring.clusters = 200;
  const std::vector points{with_phases(wide, {first}),
                           with_phases(wide, {first, louder, {{"trials", 1}, {"pc_cn.weight", 0}}}),
                           with_phases(wide, {{{"trials", 1}, {"us.rate", 0}}, louder})};
  std::vector<std::string> alone;
  for (const model::Parameters& point : points) alone.push_back(bits_alone(point));
  const auto check = [&](int threads) {
    const auto ends = ends_of(points, threads);
    for (std::size_t i = 0; i < points.size(); ++i) EXPECT_TRUE(bits_of(ends[i]) == alone[i]) << i;
  };
  check(2);
  check(4);
  on_every_instruction_set([&] { check(1); });
}

TEST(Protocol, PointsShareALayerForAsLongAsEachGivesItTheSameValues) {
  const design::Design design = design_of(R"(
protocol: [{name: a, trials: 10}, {name: b, trials: 10}]
points:
  - {protocol.b.cs.duration: 300}
  - {protocol.b.cs.duration: 300, protocol.b.trials: 4, protocol.a.us.rate: 0}
  - {protocol.b.cs.duration: 300, protocol.a.trials: 11}
  - {protocol.a.trials: 12, protocol.b.trials: 0}
  - {protocol.a.trials: 15, protocol.b.trials: 3}
  - {protocol.a.trials: 11, protocol.b.trials: 0, protocol.b.cs.duration: 1}
  - {protocol.a.trials: 0, protocol.b.cs.duration: 300}
  - {cs.duration: 300})");
  const design::Sharing sharing(design);
  std::vector<std::size_t> families;
  for (std::size_t point = 0; point < design.points(); ++point)
    families.push_back(sharing.family_of(point));
  EXPECT_THAT(families, ElementsAre(0, 0, 1, 2, 2, 2, 3, 3));
}

TEST(Protocol, ReachesTheOtherRanksOfAFitWhole) {
  const design::Sweep sweep = sweepfile::parse_sweep(R"(
preset: timed
seed: 18446744073709551610
parameters: {isi: {cycle: [100, 200]}}
protocol:
  - {name: A, trials: 3}
  - {name: b, trials: 1, isi: 300}
  - {name: c, trials: 4, isi: {cycle: [400, 500, 600]}}
axes: {gr_go.wiring: [cell, cluster]}
derived: {protocol.b.cs.duration: 2 * us.rate}
fit:
  vary: {us.rate: {from: 10, to: 20}, protocol.c.isi.2: {from: 450, to: 550}}
  targets:
    - {measure: timing, value: 1, within: 1}
    - {measure: timing, value: 1, within: 1, at: {protocol.a.us.rate: 10, isi.1: 150}})",
                                                     "fit.yaml", {});
  const fit::Problem problem{sweep.source, sweep.design, *sweep.fit};
  const fit::TaskCache nothing;
  const fit::Objective objective(problem, nothing);
  fit::Batch batch(problem);
  std::vector<model::Parameters> points;
  for (const std::size_t point : {0, 1}) {
    const fit::Candidate candidate{10 + 10 * static_cast<double>(point), 475};
    const fit::PointStage at = problem.stage_at(point, 0);
    for (const auto& each : objective.parameters_of(at, at.stage.settings_of(candidate)))
      batch.add(points.emplace_back(each), 1);
  }
  const design::Design there = results::design_from_bytes(results::design_to_bytes(batch.design()));
  EXPECT_EQ(there.seed, UINT64_MAX - 5);
  EXPECT_EQ(there.realizations, 9U);
  ASSERT_EQ(there.points(), 4U);
  for (std::size_t point = 0; point < points.size(); ++point)
    EXPECT_EQ(model::values_of(there.parameters(point)), model::values_of(points[point]));
}

TEST(Tone, ThatEndsEarlyEndsBothKindsOfFibre) {
  model::Parameters values = preset("published");
  values.cs.duration = 2.5;
  for (const auto& [time, transient, sustained] :
       {std::array{1.0, 200.0, 30.0}, {2, 102.5, 17.5}, {3, 5, 5}}) {
    EXPECT_EQ(model::transient_rate(values.cs, {0, static_cast<int>(time)}), transient);
    EXPECT_EQ(model::sustained_rate(values.cs, {0, static_cast<int>(time)}), sustained);
  }
}

TEST(NucleusInput, EachSpikeGetsAFibreByItsRate) {
  std::vector<std::uint32_t> fibres;
  model::ReadoutInput({.tone = preset("published").cs}, 5, {1, 0})
      .nucleus_fibres(0, {0, 100}, 100'000, fibres);
  ASSERT_EQ(fibres.size(), 100'000U);
  for (std::uint32_t fibre = 0; fibre < 5; ++fibre) {
    const double expected = fibre < 2 ? 5000 : 30000;
    EXPECT_NEAR(static_cast<double>(std::count(fibres.begin(), fibres.end(), fibre)), expected,
                4 * std::sqrt(expected));
  }
}

float nucleus_weight_after(const Changes& changes) {
  return ends_of({with_phases(preset("calibrated"), {changes})})[0].measurements.at(
      "mf_cn_weight")[1];
}

TEST(NucleusWeights, RiseByOneRateAndFallByTheOtherWithinBounds) {
  EXPECT_GT(nucleus_weight_after({{"trials", 2}, {"mf_cn.ltp_rate", 1e-3}}), 1.001);
  EXPECT_LT(nucleus_weight_after({{"trials", 2}, {"mf_cn.ltd_rate", 1e-3}}), 0.999);
  EXPECT_THAT(nucleus_weight_after({{"trials", 2}, {"mf_cn.ltp_rate", 1}}),
              ::testing::AllOf(::testing::Gt(3), ::testing::Le(4)));
  EXPECT_THAT(nucleus_weight_after({{"trials", 2}, {"mf_cn.ltd_rate", 1}}),
              ::testing::AllOf(::testing::Ge(0), ::testing::Lt(0.3)));
  EXPECT_EQ(nucleus_weight_after({{"trials", 2}, {"mf_cn.ltp_rate", 1}, {"pc_cn.weight", 0}}), 1);
}

TEST(NucleusWeights, ShareTheirNoiseWithARunWithoutThem) {
  model::Parameters idle = small_ring();
  idle.nucleus_plasticity.ltp_rate = 1;
  idle.nucleus_plasticity.ceiling = 1;
  EXPECT_TRUE(bits_alone(idle) == bits_alone(small_ring()));
}

}  // namespace
}  // namespace blinksweep::testing
