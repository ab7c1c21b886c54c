#include <cmath>
#include <numeric>

#include "blinksweep/measures/point_statistics.hpp"
#include "blinksweep/measures/response.hpp"
#include "blinksweep/measures/smoothing.hpp"
#include "fixtures.hpp"

namespace blinksweep::testing {
namespace {

using measures::Series;
using measures::undefined;

TEST(Statistics, VarietyKeepsItsSignAndSkipsSilentClusters) {
  EXPECT_DOUBLE_EQ(measures::moments_of(Series{1, undefined, 3}).variety(), 0.5);
  EXPECT_DOUBLE_EQ(measures::moments_of(Series{-1, -3}).variety(), -0.5);
  EXPECT_TRUE(std::isnan(measures::moments_of(Series{-1, 1}).variety()));
  EXPECT_TRUE(std::isnan(measures::moments_of(Series{undefined}).variety()));
}

TEST(Statistics, Correlations) {
  EXPECT_NEAR(measures::pearson({1, 2, 3}, {1, 3, 2}), 0.5, 1e-15);
  EXPECT_NEAR(measures::spearman({1, 10, 1000}, {5, 4, -9}), -1, 1e-15);
  EXPECT_NEAR(measures::spearman({1, 2, 2, 4}, {1, 2, 3, 4}), std::sqrt(0.9), 1e-15);
  EXPECT_TRUE(std::isnan(measures::pearson({0.1, 0.1, 0.1}, {1, 2, 3})));
  EXPECT_TRUE(std::isnan(measures::spearman({1, undefined, 3}, {1, 2, 3})));
}

TEST(Statistics, PartialCorrelationRemovesWhatIsShared) {
  const Series held{-3, -1, 1, 3};
  // Each is ten times `held`, plus or minus {1, -1, -1, 1}.
  const Series a{-29, -11, 9, 31};
  const Series b{-31, -9, 11, 29};
  EXPECT_GT(measures::pearson(a, b), 0.99);
  EXPECT_NEAR(measures::partial_correlation(a, b, held), -1, 1e-12);
  EXPECT_NEAR(measures::partial_correlation(a, b, Series(4, 0.1)), measures::pearson(a, b), 1e-12);
  EXPECT_TRUE(std::isnan(measures::partial_correlation({0.1, 0.3, 0.5, 0.7}, b, held)));
  EXPECT_TRUE(std::isnan(measures::partial_correlation(a, b, {1, undefined, 2, 3})));
}

TEST(Response, OfAResponseInThePuffsTwoBins) {
  const Series puff = measures::puff_by_bin(model::Protocol(preset("published")).last_paired());
  Series rate(20);
  rate[9] = rate[10] = 40;
  EXPECT_NEAR(measures::response_of(rate, puff).efficiency, 20, 1e-12);
  rate[10] = 0;
  EXPECT_NEAR(measures::response_of(rate, puff).timing, std::sqrt(9.0 / 19), 1e-12);

  const measures::Response flat = measures::response_of(Series(20, 0.3), puff);
  EXPECT_TRUE(std::isnan(flat.timing));
  EXPECT_EQ(flat.strength, 0);
  EXPECT_EQ(flat.efficiency, 0);
}

TEST(Response, StarredValuesTakeTheLast50TrialsOrTheLastHalf) {
  model::Parameters parameters = small_ring();
  for (const auto& [trials, late] : {std::pair{300, 50}, {100, 50}, {99, 49}, {6, 3}, {1, 1}}) {
    parameters.trials = trials;
    EXPECT_EQ(measures::late_trials(model::Protocol(parameters).last_paired()).count, late);
  }
}

TEST(Response, FineBinsAreSmoothedBeforeThePeakIsRead) {
  // A bump at 402.5 ms that is 141 ms wide at half height, and one stray bin that is higher.
  Series rate;
  for (int bin = 0; bin < 200; ++bin) rate.push_back(std::exp(-std::pow((bin - 80) / 12.0, 2) / 2));
  rate[34] = 1.5;
  const measures::ResponseShape shape = measures::shape_of(rate);
  EXPECT_EQ(shape.peak, 402.5);
  EXPECT_NEAR(shape.width, 2.355 * std::hypot(60, 20), 1);

  Series rising(200);
  std::iota(rising.begin(), rising.end(), 0);
  EXPECT_EQ(measures::shape_of(rising).peak, 997.5);

  Series coarse(20, 1);
  coarse[3] = 4;
  coarse[8] = coarse[9] = 3.9;
  EXPECT_EQ(measures::shape_of(coarse).peak, 175);
}

TEST(Saturation, HasThreeAnswers) {
  const auto verdict = [](double low, double high, double efficiency = 10) {
    return measures::has_saturated(
        {{"efficiency", {efficiency}}, {"efficiency_change", {0, low, high}}});
  };
  EXPECT_EQ(verdict(-0.5, 0.9), true);
  EXPECT_EQ(verdict(0.5, 2), false);
  EXPECT_EQ(verdict(-0.5, 2), std::nullopt);
  EXPECT_EQ(verdict(0, 0, 0), std::nullopt);
  EXPECT_EQ(verdict(undefined, undefined), std::nullopt);
}

}  // namespace
}  // namespace blinksweep::testing
