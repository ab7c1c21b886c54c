// Drafts: which trials they reuse, how close their readouts stay to exact ones, and their bits.

#include <gmock/gmock.h>

#include <algorithm>
#include <map>
#include <numeric>
#include <span>

#include "blinksweep/model/trial_reuse.hpp"
#include "blinksweep/run/estimates.hpp"
#include "fixtures.hpp"

namespace blinksweep::testing {
namespace {

using ::testing::ElementsAre;
using ::testing::HasSubstr;
using ::testing::UnorderedElementsAre;

model::Parameters small_draft(int recorded, int trials) {
  model::Parameters point = small_ring();
  point.draft.trials = recorded;
  point.trials = trials;
  return point;
}

model::Parameters made_exact(model::Parameters point) {
  point.draft.trials = 0;
  return point;
}

std::vector<int> sources_in(const model::Parameters& point, model::Seed seed = {1, 0}) {
  return model::source_trials(model::Protocol(point), seed);
}

/// The tone is short in the second and fourth phases.
model::Parameters two_tones(int recorded) {
  return with_phases(small_draft(recorded, 1), {{{"trials", 1}},
                                                {{"trials", 4}, {"cs.duration", 300}},
                                                {{"trials", 3}, {"isi", 400}},
                                                {{"trials", 2}, {"cs.duration", 300}}});
}

TEST(TrialReuse, EachPassTakesEveryRecordedTrialOnceInAnOrderOfItsOwn) {
  const std::vector<int> sources = sources_in(small_draft(5, 100));
  const auto pass = [&](int number) {
    return std::vector(sources.begin() + 5L * number, sources.begin() + 5L * number + 5);
  };
  EXPECT_THAT(pass(0), ElementsAre(0, 1, 2, 3, 4));
  std::map<std::vector<int>, int> orders;
  for (int number = 1; number < 20; ++number) {
    EXPECT_THAT(pass(number), UnorderedElementsAre(0, 1, 2, 3, 4));
    ++orders[pass(number)];
  }
  EXPECT_GT(orders.size(), 14U);
  EXPECT_NE(sources_in(small_draft(5, 100), {1, 1}), sources);
  EXPECT_EQ(sources_in(small_draft(5, 12)), std::vector(sources.begin(), sources.begin() + 12));
  EXPECT_THAT(sources_in(small_draft(0, 3)), ElementsAre(0, 1, 2));
}

TEST(TrialReuse, EachSetOfGranularValuesHasItsOwnTrials) {
  EXPECT_THAT(model::simulated_by_phase(model::Protocol(two_tones(2))), ElementsAre(1, 2, 1, 0));
  const std::vector<int> sources = sources_in(two_tones(2));
  const auto pair_from = [&](std::size_t trial) {
    return std::vector{sources[trial], sources[trial + 1]};
  };
  EXPECT_THAT(pair_from(1), ElementsAre(1, 2));
  EXPECT_THAT(pair_from(3), UnorderedElementsAre(1, 2));
  EXPECT_EQ(sources[5], 5);
  EXPECT_THAT(pair_from(6), UnorderedElementsAre(0, 5));
  EXPECT_THAT(pair_from(8), UnorderedElementsAre(1, 2));
}

TEST(Draft, AReadoutHearsTheSpikesOfEachTrialsSource) {
  struct Layer : model::GranularObserver {
    void on_step(const model::GranularReport& report) override {
      spikes[report.moment.trial].push_back(report.granule_spikes);
    }
    std::map<int, std::vector<std::int64_t>> spikes;
  } layer, readout;
  Listener listener([&](const model::StepReport& report) { readout.on_step(report); });
  const model::Parameters point = two_tones(2);
  model::Simulation({model::Protocol(point)}, {1, 0}, 1)
      .run(model::total_steps(point), {{&layer}, {{&listener}}});

  EXPECT_THAT(layer.spikes, ElementsAre(::testing::Key(-1), ::testing::Key(0), ::testing::Key(1),
                                        ::testing::Key(2), ::testing::Key(5)));
  EXPECT_EQ(readout.spikes[-1], layer.spikes[-1]);
  int trial = 0;
  for (const int source : sources_in(point))
    EXPECT_EQ(readout.spikes[trial++], layer.spikes.at(source));
  const auto late_in_tone = [&](int of) {
    return std::reduce(&layer.spikes[of][500], &layer.spikes[of][1000]);
  };
  EXPECT_GT(late_in_tone(5), 2 * late_in_tone(2));
}

/// Without learning, all cells of a cluster have the same weight, so nothing is approximate.
TEST(Draft, WithoutLearningOrReuseItHasTheExactRunsBits) {
  const std::vector<Changes> cases{{},
                                   {{"preparation", 0}},
                                   {{"preparation", 32}, {"gr_pc.reach", 0}},
                                   {{"ring.clusters", 64}, {"gr_pc.reach", 32}},
                                   {{"ring.purkinje_cells", 37}, {"bc_pc.reach", 40}},
                                   {{"mf_cn.ltp_rate", 0.01}},
                                   {{"plasticity.rule", 1},
                                    {"us.background_rate", 5},
                                    {"us.probe_every", 2},
                                    {"eyelid.gain", 0.01},
                                    {"pc.silenced", 0.4}},
                                   {{"ring.cluster_size", 600},
                                    {"ring.clusters", 41},
                                    {"cs.transient_rate", 2000},
                                    {"gr_pc.weight", 1e-3},
                                    {"gr_bc.weight", 3e-3}}};
  for (const Changes& changes : cases) {
    model::Parameters point = small_draft(2, 2);
    point.plasticity.ltd_rate = point.plasticity.ltp_rate = 0;
    for (const auto& [name, value] : changes) model::parameter_named(name).set(point, value);
    const run::TaskEnd exact = ends_of({made_exact(point)})[0];
    ASSERT_EQ(exact.failure, "");
    EXPECT_TRUE(bits_of(ends_of({point})[0]) == bits_of(exact))
        << ::testing::PrintToString(changes);
  }
}

TEST(Draft, TheLayersMeasuresAreThoseOfAnExactRunOfTheRecordedTrials) {
  const auto draft = ends_of({small_draft(3, 9)})[0].measurements;
  const auto exact = ends_of({small_draft(0, 3)})[0].measurements;
  for (const char* name : {"matching_index", "input_matching_index", "variety", "gr_rate_onset",
                           "gr_rate_trial", "gr_rate_break", "go_rate_trial", "activation_trial",
                           "activation_break", "reproducibility", "time_contrast"}) {
    EXPECT_THAT(draft.at(name), ::testing::Pointwise(::testing::Eq(), exact.at(name))) << name;
  }
}

struct Learned {
  std::vector<double> depression;  // by cluster
  double ltd = 0;
  double ltp = 0;
};

Learned learned_by(const model::Parameters& point) {
  Learned learned{std::vector<double>(static_cast<std::size_t>(point.ring.clusters))};
  model::Simulation simulation({model::Protocol(point)}, {1, 0}, 1);
  run(simulation, model::total_steps(point), [&](const model::StepReport& report) {
    learned.ltd += report.ltd;
    learned.ltp += report.ltp;
  });
  const std::vector<float> weights = simulation.weights();
  const auto size = static_cast<std::size_t>(point.ring.cluster_size);
  for (std::size_t cell = 0; cell < weights.size(); ++cell)
    learned.depression[cell / size] += (1 - weights[cell]) / static_cast<double>(size);
  return learned;
}

/// The olive hears only the puff here, so both runs learn from the same spikes. The rates are low,
/// for only then does it make no difference how a cluster's spikes fall among its cells.
TEST(Draft, AClustersWeightIsTheMeanOfItsCellsExactWeights) {
  const std::vector<Changes> windows{
      {},
      {{"plasticity.window_width", 4},
       {"plasticity.window_peak", 1},
       {"plasticity.ltd_rate", 1e-3}},
      {{"plasticity.window_width", 30}, {"plasticity.window_peak", -100}},
      {{"plasticity.window_width", 30}, {"plasticity.window_peak", 300}},
      {{"plasticity.window_width", 1000},
       {"plasticity.window_peak", 1000},
       {"plasticity.ltd_rate", 1e-5}}};
  for (const Changes& changes : windows) {
    SCOPED_TRACE(::testing::PrintToString(changes));
    model::Parameters point = small_draft(4, 4);
    point.cn_io.weight = 0;
    point.plasticity.ltd_rate = point.plasticity.ltp_rate = 5e-5;
    for (const auto& [name, value] : changes) model::parameter_named(name).set(point, value);
    const Learned draft = learned_by(point);
    const Learned exact = learned_by(made_exact(point));
    const double most = std::ranges::max(exact.depression);
    ASSERT_GT(most, 1e-4);
    EXPECT_THAT(draft.depression,
                ::testing::Pointwise(::testing::DoubleNear(0.005 * most), exact.depression));
    EXPECT_NEAR(draft.ltd / exact.ltd, 1, 0.005);
    EXPECT_NEAR(draft.ltp / exact.ltp, 1, 0.1);
  }
}

/// This rule is linear between its bounds, so large rates make no difference.
TEST(Draft, UnderTheAdditiveRuleAClustersWeightIsTheMeanOfItsCells) {
  model::Parameters point = small_draft(4, 4);
  point.cn_io.weight = 0;
  point.us.background_rate = 4;
  point.plasticity.rule = model::Rule::additive;
  point.plasticity.ltd_rate = 2e-4;
  point.plasticity.ltp_rate = 5e-4;
  const Learned draft = learned_by(point);
  const Learned exact = learned_by(made_exact(point));
  ASSERT_GT(std::ranges::max(exact.depression), 0.01);
  EXPECT_THAT(draft.depression,
              ::testing::Pointwise(::testing::DoubleNear(1e-5), exact.depression));
  EXPECT_NEAR(draft.ltd / exact.ltd, 1, 1e-4);
  EXPECT_NEAR(draft.ltp / exact.ltp, 1, 1e-4);
}

TEST(Draft, TheAdditiveRuleKeepsItsBoundsAndReportsOnlyWhatTheyLetThrough) {
  for (const double ltd_rate : {0, 1}) {
    model::Parameters point = small_draft(1, 2);
    point.plasticity.rule = model::Rule::additive;
    point.plasticity.ltd_rate = ltd_rate;
    point.plasticity.ltp_rate = 0.1 * (1 - ltd_rate);
    const Learned learned = learned_by(point);
    const auto [least, most] = std::ranges::minmax(learned.depression);
    EXPECT_NEAR(ltd_rate == 0 ? least : most, ltd_rate == 0 ? -1 : 1, 1e-9);
    EXPECT_NEAR(learned.ltd + learned.ltp,
                -point.ring.cluster_size *
                    std::reduce(learned.depression.begin(), learned.depression.end()),
                1e-3);
  }
}

TEST(Draft, EachSpikeOfAnOliveBurstDepressesWhatTheOneBeforeLeft) {
  model::Parameters point = small_draft(2, 2);
  point.ring.cluster_size = 1;
  point.cn_io.weight = 0;
  point.us.rate = 2000;
  point.plasticity.ltd_rate = 0.005;
  const Learned exact = learned_by(made_exact(point));
  ASSERT_GT(std::ranges::max(exact.depression), 0.3);
  EXPECT_NEAR(learned_by(point).ltd / exact.ltd, 1, 0.01);
}

TEST(Draft, TheLargestRatesKeepTheWeightsInTheirBounds) {
  model::Parameters point = small_draft(1, 2);
  point.plasticity.ltd_rate = point.plasticity.ltp_rate = 1;
  model::Simulation simulation({model::Protocol(point)}, {1, 0}, 1);
  float least = 1;
  for (int part = 0; part < 100; ++part) {
    run(simulation, 41);
    const std::vector<float> weights = simulation.weights();
    least = std::min(least, std::ranges::min(weights));
    ASSERT_LE(std::ranges::max(weights), 1);
  }
  EXPECT_EQ(least, 0);
}

/// More than a bank, with other windows on the ring and in time, other lengths, and one that fails.
std::vector<model::Parameters> assorted_drafts() {
  std::vector points(21, small_draft(2, 4));
  for (std::size_t i = 0; i < points.size(); ++i)
    points[i].isi = 200 + 30.0 * static_cast<double>(i);
  points[1].trials = 1;
  points[2].plasticity.window_width = 700;
  points[3].pc.i_ext = 1e6;
  points[4].isi_cycle = {300, 600};
  points[5].extinction_trials = 1;
  points[18].gr_pc.reach = 9;
  points[19].ring.purkinje_cells = 18;
  points[20].measure.kernel_width = 20;
  return points;
}

void expect_same_ends(std::span<const run::TaskEnd> found, std::span<const run::TaskEnd> wanted) {
  ASSERT_EQ(found.size(), wanted.size());
  for (std::size_t i = 0; i < found.size(); ++i)
    EXPECT_TRUE(bits_of(found[i]) == bits_of(wanted[i])) << i;
}

TEST(Draft, SharedPointsGetTheBitsThatTheyGetAloneOnEveryInstructionSet) {
  const std::vector<model::Parameters> points = assorted_drafts();
  std::vector<run::TaskEnd> alone;
  for (const model::Parameters& point : points) alone.push_back(ends_of({point})[0]);
  EXPECT_THAT(alone[3].failure, HasSubstr("Purkinje"));
  EXPECT_EQ(std::ranges::count(alone, "", &run::TaskEnd::failure), 20);
  on_every_instruction_set([&] { expect_same_ends(ends_of(points), alone); });
}

TEST(Draft, ThreadsChangeNoBit) {
  expect_same_ends(ends_of(assorted_drafts(), 2), ends_of(assorted_drafts()));
}

TEST(Draft, ARunInPiecesOrWithStopsChangesNoBit) {
  const model::Parameters point = two_tones(1);
  const std::int64_t steps = model::total_steps(point);
  model::Simulation whole({model::Protocol(point)}, {1, 0}, 1);
  run(whole, steps);
  model::Simulation pieces({model::Protocol(point)}, {1, 0}, 1);
  std::int64_t done = 0;
  Listener counter([&](const model::StepReport&) { ++done; });
  while (done < steps)
    pieces.run(37, {.by_readout = {{&counter}}}, [](std::int64_t) { return false; });
  EXPECT_EQ(pieces.weights(), whole.weights());
  EXPECT_EQ(pieces.potentials(model::CellKind::purkinje),
            whole.potentials(model::CellKind::purkinje));
}

TEST(Draft, ALayersFaultNamesTheProtocolsTrial) {
  model::Parameters point =
      with_phases(small_draft(1, 1), {{{"trials", 6}}, {{"trials", 1}, {"mf_gr.weight", 1e5}}});
  point.integrator = model::Integrator::heun;
  for (model::Cell* cell : {&point.gr, &point.go, &point.pc, &point.bc, &point.cn, &point.io})
    cell->capacitance = 1e4;
  EXPECT_THAT(ends_of({point})[0].failure,
              ::testing::AllOf(HasSubstr("granule"), HasSubstr("in trial 7")));
}

TEST(RecordingCache, AKeptRecordingServesOtherReadoutsWithTheSameBits) {
  const std::vector first{small_draft(2, 4)};
  std::vector later(2, small_draft(2, 5));
  later[1].isi = 300;
  run::RecordingCache cache(2, 1e9);
  ends_of(first, 1, {1, 1}, &cache);
  const auto recording = cache.find(later, {1, 1}).recording;
  ASSERT_TRUE(recording);
  expect_same_ends(ends_of(later, 1, {1, 1}, &cache), ends_of(later, 1, {1, 1}));

  // Another realization's recording shows that no layer is simulated beside it.
  const auto weights_with = [&](std::shared_ptr<const model::Recording> handed) {
    model::Simulation simulation({model::Protocol(later[0])}, {1, 0}, 1, std::move(handed));
    run(simulation, 3000);
    return simulation.weights();
  };
  EXPECT_NE(weights_with(recording), weights_with(nullptr));
}

TEST(RecordingCache, ItServesNoOtherLayerAndKeepsToItsLimits) {
  const std::vector kept{small_draft(2, 4)};
  run::RecordingCache cache(2, 1.5 * run::RecordingCache::bytes(kept[0]));
  for (const std::uint32_t realization : {2U, 0U, 1U}) ends_of(kept, 1, {1, realization}, &cache);
  EXPECT_TRUE(cache.find(kept, {1, 0}).recording);
  EXPECT_FALSE(cache.find(kept, {1, 1}).recording);
  EXPECT_FALSE(cache.find(kept, {1, 2}).recording);
  EXPECT_FALSE(cache.find(kept, {2, 0}).recording);
  for (const auto& [name, value] : Changes{{"p_c", 0.2},
                                           {"draft.trials", 3},
                                           {"draft.trials", 0},
                                           {"trials", 1},
                                           {"measure.onset", 9}}) {
    std::vector points(2, kept[0]);
    model::parameter_named(name).set(points[1], value);
    EXPECT_FALSE(cache.find(points, {1, 0}).recording) << name;
    EXPECT_FALSE(cache.find(std::span(points).last(1), {1, 0}).recording) << name;
  }
}

TEST(Draft, MoreTrialsAddOnlyTheirRecordsToTheMemory) {
  model::Parameters point = preset("timed");
  point.draft.trials = model::recommended_draft_trials;
  const double usual = run::job_bytes({point});
  point.trials *= 10;
  const auto added = [](model::Parameters longer) {
    const double all = run::job_bytes({longer});
    longer.trials /= 10;
    return all - run::job_bytes({longer});
  };
  EXPECT_LT(usual, 100e6);
  EXPECT_NEAR(added(point), added(made_exact(point)), 1);
}

}  // namespace
}  // namespace blinksweep::testing
