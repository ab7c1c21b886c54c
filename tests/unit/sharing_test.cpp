// One granular layer with many readouts.

#include <gmock/gmock.h>

#include <algorithm>

#include "blinksweep/design/point_seed.hpp"
#include "blinksweep/model/consistency.hpp"
#include "blinksweep/run/estimates.hpp"
#include "blinksweep/run/job_plan.hpp"
#include "blinksweep/sweepfile/sweep_file.hpp"
#include "fixtures.hpp"

namespace blinksweep::testing {
namespace {

using model::Affects;
using ::testing::ElementsAre;
using ::testing::HasSubstr;

model::Parameters moved(model::Parameters parameters, const model::ParameterKey& info) {
  const double value = info.get(parameters);
  const double real = info.row->unit == "mV" ? value + 3
                      : value == 0           ? std::min(3.0, info.row->maximum / 100)
                                             : value * 0.8;
  const bool is_bin = info.name().find("bin") != std::string::npos;
  const double whole = is_bin                                       ? 2 * value
                       : info.row->kind == model::ValueKind::choice ? 1 - value
                                                                    : value + 1;
  info.set(parameters, info.row->kind == model::ValueKind::real ? real : whole);
  EXPECT_TRUE(info.allows(info.get(parameters)) && model::find_conflicts(parameters).empty())
      << info.name();
  return parameters;
}

std::vector<model::RowBits> granular_spikes(const model::Parameters& parameters) {
  std::vector<model::RowBits> all;
  model::Simulation simulation({model::Protocol(parameters)},
                               {design::point_seed(1, parameters), 1}, 1);
  run(simulation, 2500, [&](const model::StepReport& report) {
    const auto rows = report.granule.rows();
    all.insert(all.end(), rows.begin(), rows.end());
    all.insert(all.end(), report.golgi.begin(), report.golgi.end());
  });
  return all;
}

TEST(Affects, JustTheGranularParametersChangeTheGranularSpikes) {
  const auto usual = granular_spikes(small_ring());
  for (const model::ParameterKey& info : model::plain_parameters()) {
    // The limit decides only whether the layer fails, and the other method would make it fail.
    if (info.name() == "v_limit" || info.name() == "integrator") continue;
    if (info.name() == "draft.trials") continue;  // its readouts do not hear which cells fire
    const bool same = granular_spikes(moved(small_ring(), info)) == usual;
    EXPECT_EQ(same, info.row->affects != Affects::granular) << info.name();
  }
}

TEST(Affects, AParameterOfTheSummaryChangesNoRecord) {
  for (const model::ParameterKey& info : model::plain_parameters()) {
    if (info.row->affects != Affects::summary) continue;
    EXPECT_TRUE(bits_of(ends_of({moved(small_ring(), info)})[0]) ==
                bits_of(ends_of({small_ring()})[0]));
  }
}

TEST(Sharing, PointsThatDifferInAnythingElseGetTheBitsThatTheyGetAlone) {
  std::vector<model::Parameters> points;
  std::vector<std::string> names;
  for (const model::ParameterKey& info : model::plain_parameters()) {
    if (info.row->affects == Affects::granular) continue;
    points.push_back(moved(small_ring(), info));
    names.push_back(info.name());
  }
  points.resize(points.size() | 15U, small_ring());  // banks of every width
  std::vector<std::string> alone;
  for (const model::Parameters& point : points) alone.push_back(bits_of(ends_of({point})[0]));
  names.resize(points.size(), "unchanged");

  const auto check = [&](int threads) {
    const auto ends = ends_of(points, threads);
    for (std::size_t i = 0; i < points.size(); ++i) {
      EXPECT_EQ(ends[i].failure, "");
      EXPECT_TRUE(bits_of(ends[i]) == alone[i]) << names[i];
    }
  };
  check(2);
  on_every_instruction_set([&] { check(1); });
}

TEST(Sharing, AReadoutThatDivergesFailsAlone) {
  std::vector points(4, small_ring());
  points[1].cn.i_ext = -1e6;
  const auto ends = ends_of(points);
  EXPECT_THAT(ends[1].failure, HasSubstr("nucleus"));
  for (const std::size_t i : {0, 1, 2, 3}) {
    EXPECT_TRUE(bits_of(ends[i]) == bits_of(ends_of({points[i]})[0])) << i;
  }
}

TEST(Sharing, ALayerThatDivergesFailsOnlyThePointsThatLastUntilThen) {
  // Golgi cells with no leak drift down to the limit in the second trial.
  model::Parameters drifting = small_ring();
  drifting.go.g_leak = drifting.gr_go.weight = 0;
  drifting.go.i_ext = -4;
  std::vector points(2, drifting);
  points[1].trials = 1;
  const auto ends = ends_of(points, 2);
  EXPECT_THAT(ends[0].failure, ::testing::AllOf(HasSubstr("Golgi"), HasSubstr("in trial 2")));
  EXPECT_EQ(ends[1].failure, "");
}

std::vector<std::size_t> job_sizes(const design::Design& design,
                                   run::JobLimits limits = {.memory = 1e12}) {
  const design::Jobs jobs =
      run::plan_jobs(design, design::Sharing(design), design.tasks_of({}), limits);
  EXPECT_THAT(jobs.tasks, ::testing::UnorderedElementsAreArray(design.tasks_of({})));
  std::vector<std::size_t> sizes;
  for (std::size_t job = 0; job < jobs.size(); ++job) sizes.push_back(jobs[job].size());
  return sizes;
}

const std::string sixteen = "axes: {isi: {from: 200, to: 800, count: 16}}\n";

TEST(JobPlan, JoinsThePointsOfOneRealizationWhoseLayersAreAlike) {
  const auto design = design_of("realizations: 2\naxes: {trials: [9, 3], p_c: [0.1, 0.2]}");
  const design::Jobs jobs =
      run::plan_jobs(design, design::Sharing(design), design.tasks_of({}), {.memory = 1e12});
  EXPECT_THAT(jobs.tasks, ElementsAre(4, 0, 6, 2, 5, 1, 7, 3));
  EXPECT_THAT(jobs.ends, ElementsAre(2, 4, 6, 8));
  EXPECT_EQ(job_sizes(design, {.sharing = false, .memory = 1e12}), std::vector<std::size_t>(8, 1));
}

TEST(JobPlan, CutsOnlyTheJobsThatWouldLeaveRanksIdle) {
  EXPECT_THAT(job_sizes(design_of(sixteen), {.ranks = 3, .memory = 1e12}), ElementsAre(5, 5, 6));
  EXPECT_THAT(job_sizes(design_of(sixteen + "realizations: 3"), {.ranks = 2, .memory = 1e12}),
              ElementsAre(16, 16, 8, 8));
  EXPECT_EQ(job_sizes(design_of(sixteen), {.ranks = 40, .memory = 1e12}).size(), 16U);
}

TEST(JobPlan, KeepsToHalfOfTheMemory) {
  const auto design = design_of(sixteen);
  const double memory = 2 * run::job_bytes(std::vector(5, design.parameters(0)));
  EXPECT_THAT(job_sizes(design, {.memory = memory}), ElementsAre(4, 4, 4, 4));
  EXPECT_EQ(job_sizes(design, {.memory = 1}).size(), 16U);
}

TEST(JobPlan, LongTasksShareLessSoThatAStopLosesAtMostTwiceAsMuch) {
  const std::string many = "axes: {isi: {from: 200, to: 800, count: 64}}\n";
  EXPECT_THAT(job_sizes(design_of(many)), ElementsAre(64));
  const auto design = design_of(many + "parameters: {trials: 30000}");
  const design::Sharing sharing(design);
  const design::Jobs jobs =
      run::plan_jobs(design, design::Sharing(design), design.tasks_of({}), {.memory = 1e12});
  EXPECT_GT(jobs[0].size(), 8U);
  EXPECT_LE(sharing.cost(jobs[0]), 2 * sharing.cost(jobs[0].first(1)));
}

}  // namespace
}  // namespace blinksweep::testing
