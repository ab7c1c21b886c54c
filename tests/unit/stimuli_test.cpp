// What each trial delivers: probes, random intervals, and the puff's fibre at rest.

#include <gmock/gmock.h>

#include <algorithm>
#include <cmath>
#include <string>
#include <vector>

#include "blinksweep/model/readout/readout_input.hpp"
#include "fixtures.hpp"

namespace blinksweep::testing {
namespace {

using ::testing::ElementsAre;

std::vector<model::TrialStimuli> stimuli_of(const std::string& sweep, model::Seed seed = {1, 0}) {
  const model::Protocol protocol(design_of(sweep).parameters(0));
  std::vector<model::TrialStimuli> all;
  for (int trial = 0; trial < protocol.trials(); ++trial)
    all.push_back(protocol.stimuli_in(trial, seed));
  return all;
}

std::vector<double> puff_times(const std::string& sweep, model::Seed seed = {1, 0}) {
  std::vector<double> times;
  for (const model::TrialStimuli& stimuli : stimuli_of(sweep, seed))
    times.push_back(stimuli.puff.time);
  return times;
}

std::string puffs_given(const std::string& sweep) {
  std::string given;
  for (const model::TrialStimuli& stimuli : stimuli_of(sweep))
    given += stimuli.puff_given ? 'x' : '.';
  return given;
}

TEST(Stimuli, ProbesCountFromEachPhasesFirstTrial) {
  EXPECT_EQ(puffs_given(R"(
parameters: {us.probe_every: 3}
protocol:
  - {name: a, trials: 4, repeat: 2}
  - {name: b, trials: 3, us.probe_every: 0}
  - {name: c, trials: 2, us.probe_every: 1}
  - {name: d, trials: 2, us.rate: 0})"),
            "xx.xxx.xxxx....");
}

TEST(Stimuli, ProbesOnlyTakePuffsAwayFromPartialReinforcement) {
  std::string expected = puffs_given("parameters: {trials: 60, us.probability: 0.5}");
  ASSERT_NEAR(static_cast<double>(std::ranges::count(expected, 'x')), 30, 15);
  for (std::size_t trial = 3; trial < expected.size(); trial += 4) expected[trial] = '.';
  EXPECT_EQ(puffs_given("parameters: {trials: 60, us.probability: 0.5, us.probe_every: 4}"),
            expected);
}

TEST(Stimuli, RandomIntervalsAreEquallyLikelyWhateverCameBefore) {
  const std::string sweep = "parameters: {trials: 9000, isi: {random: [200, 450, 700]}}";
  const std::vector<double> times = puff_times(sweep);
  for (const double first : {200, 450, 700}) {
    for (const double next : {200, 450, 700}) {
      double pairs = 0;
      for (std::size_t trial = 1; trial < times.size(); ++trial)
        pairs += times[trial - 1] == first && times[trial] == next ? 1 : 0;
      EXPECT_NEAR(pairs, 1000, 4 * std::sqrt(1000));
    }
  }
  EXPECT_NE(puff_times(sweep, {1, 1}), times);
}

TEST(Stimuli, APhaseKeepsItsOwnKindOfInterval) {
  const std::vector<double> times = puff_times(R"(
parameters: {isi: {random: [200, 700]}}
protocol:
  - {name: a, trials: 6, isi: {cycle: [100, 300]}}
  - {name: b, trials: 1, isi: 400}
  - {name: c, trials: 40})");
  EXPECT_THAT(std::vector(times.begin(), times.begin() + 7),
              ElementsAre(100, 300, 100, 300, 100, 300, 400));
  EXPECT_NE(std::adjacent_find(times.begin() + 7, times.end()), times.end());
}

TEST(Stimuli, ThePuffsFibreHasItsBackgroundRateWheneverThereIsNoPuff) {
  const model::Puff puff{.time = 500, .duration = 10, .rate = 400, .background_rate = 50};
  const auto rate_in = [&](bool given, int trial, int first, int end) {
    model::ReadoutInput input({.puff = puff, .puff_given = given}, 0, {1, 0});
    constexpr int steps = 100'000;
    double spikes = 0;
    for (int step = 0; step < steps; ++step)
      spikes += input.puff_count(step, {trial, first + step % (end - first)});
    return spikes / steps * model::steps_per_second;
  };
  EXPECT_NEAR(rate_in(true, 0, 495, 505), 400, 8);
  EXPECT_NEAR(rate_in(false, 0, 495, 505), 50, 3);
  EXPECT_NEAR(rate_in(true, 0, 485, 495), 50, 3);
  EXPECT_NEAR(rate_in(true, 0, 505, 2000), 50, 3);
  EXPECT_NEAR(rate_in(true, -1, -500, 0), 50, 3);
}

}  // namespace
}  // namespace blinksweep::testing
