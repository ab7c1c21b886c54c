#include "model/readout/eyelid.hpp"

#include <algorithm>
#include <cmath>
#include <string>
#include <vector>

#include "blinksweep/measures/eyelid_trials.hpp"
#include "fixtures.hpp"

namespace blinksweep::testing {
namespace {

/// At each step of the second trial's stage, if the nucleus fires once in so many steps.
std::vector<double> closures(int period_at_rest, int period_in_stage) {
  model::Parameters values;
  values.eyelid = {.gain = 0.002, .tau = 100};
  model::Eyelid eyelid(values);
  std::vector<double> second;
  for (int step = 0; step < model::trial_length + model::stage_length; ++step) {
    const model::Moment moment = model::moment_of(values, step);
    const double closure =
        eyelid.advance(moment, step % (moment.in_stage() ? period_in_stage : period_at_rest) == 0);
    if (moment.trial == 1) second.push_back(closure);
  }
  return second;
}

TEST(Eyelid, ApproachesTheGainTimesTheRiseOfTheRateWithItsTimeConstant) {
  const std::vector<double> closing = closures(4, 2);
  EXPECT_NEAR(closing[99], 0.5 * (1 - std::exp(-1)), 0.005);
  EXPECT_NEAR(closing[999], 0.5, 0.006);
}

TEST(Eyelid, StaysOpenUnlessTheRateRises) {
  EXPECT_LT(std::ranges::max(closures(4, 4)), 0.02);
  EXPECT_EQ(closures(2, 4)[500], 0);
}

/// One trial whose eyelid closes at a steady 0.001 in each ms.
measures::Measurements ramp(float puff_time) {
  measures::Measurements trial{{"us_given", {1}}, {"us_time", {puff_time}}};
  for (int sample = 1; sample <= 100; ++sample)
    trial["eyelid"].push_back(static_cast<float>(sample) / 100);
  return trial;
}

TEST(EyelidTrials, OnlyWhatComesBeforeThePuffIsAResponse) {
  const model::MeasureSettings settings{.cr_threshold = 0.195};
  EXPECT_TRUE(measures::EyelidTrials(ramp(200), settings).responds(0));
  EXPECT_FALSE(measures::EyelidTrials(ramp(194), settings).responds(0));
  EXPECT_FALSE(measures::EyelidTrials(ramp(5), {}).responds(0));
}

TEST(EyelidTrials, TheAmplitudeIsReadBetweenTheSamples) {
  for (const float time : {0.0F, 4.0F, 200.0F, 333.0F, 1000.0F})
    EXPECT_NEAR(measures::EyelidTrials(ramp(time), {}).amplitude({0, 1}), time / 1000, 1e-7);
}

TEST(EyelidTrials, AFlatTopPeaksInItsMiddleAndAnOpenEyeNever) {
  EXPECT_EQ(measures::peak_time_of({0, 0.2, 0.5, 0.1}), 30);
  EXPECT_EQ(measures::peak_time_of({0.5, 1, 1, 1, 1, 0.5}), 35);
  EXPECT_TRUE(std::isnan(measures::peak_time_of({0, 0})));
  EXPECT_TRUE(std::isnan(measures::peak_time_of({})));
}

TEST(Eyelid, ChangesNoOtherBit) {
  model::Parameters point = small_ring();
  point.eyelid.gain = 0.01;
  run::TaskEnd end = ends_of({point})[0];
  EXPECT_GT(std::ranges::max(end.measurements.at("eyelid")), 0);
  end.measurements.erase("eyelid");
  EXPECT_TRUE(bits_of(end) == bits_of(ends_of({small_ring()})[0]));
}

TEST(Animals, HaveTheSameBitsSharedOrAloneOnAnyThreadsAndInstructionSet) {
  for (const int draft_trials : {0, 1}) {
    std::vector<model::Parameters> points(21, small_ring());
    for (std::size_t i = 0; i < points.size(); ++i) {
      model::Parameters& point = points[i];
      const auto share = static_cast<double>(i) / 20;
      point.draft.trials = draft_trials;
      point.plasticity.rule = i == 18 ? model::Rule::multiplicative : model::Rule::additive;
      point.plasticity.ceiling = 1 + share / 10;
      point.plasticity.ltp_rate = 0.02 * share;
      point.us.background_rate = 5 * share;
      point.pc_silenced = share;
      point.eyelid.gain = i % 2 == 0 ? 0.01 : 0;
      point.isi_cycle = {200, 700};
      point.isi_order = model::IsiOrder::random;
    }
    std::vector<std::string> alone;
    for (const model::Parameters& point : points) alone.push_back(bits_of(ends_of({point})[0]));
    on_every_instruction_set([&] {
      for (const int threads : {1, 2}) {
        const std::vector<run::TaskEnd> shared = ends_of(points, threads);
        for (std::size_t i = 0; i < points.size(); ++i)
          EXPECT_TRUE(bits_of(shared[i]) == alone[i])
              << "point " << i << ", draft " << draft_trials;
      }
    });
  }
}

}  // namespace
}  // namespace blinksweep::testing
