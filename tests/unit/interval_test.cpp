#include <gtest/gtest.h>

#include <algorithm>
#include <cmath>
#include <cstddef>
#include <cstdint>
#include <numbers>
#include <span>
#include <vector>

#include "blinksweep/measures/bootstrap.hpp"
#include "blinksweep/measures/jackknife.hpp"
#include "blinksweep/measures/rank_regression.hpp"
#include "normal_draws.hpp"

namespace blinksweep::testing {
namespace {

using measures::Estimate;
using measures::Jackknife;
using measures::Series;
using measures::undefined;
using Sample = std::span<const std::size_t>;

constexpr double never = HUGE_VAL;

double mean_over(const Series& values, Sample sample) {
  measures::Moments moments;
  for (const std::size_t i : sample) moments.add(values[i]);
  return moments.mean();
}

Estimate mean_with_interval(const Series& values) {
  return Jackknife(values.size(), [&](Sample sample) { return Series{mean_over(values, sample)}; })
      .smooth(0);
}

Estimate quotient_of_means(const Series& above, const Series& below) {
  return Jackknife(
             above.size(),
             [&](Sample sample) {
               const double denominator = mean_over(below, sample);
               return Series{measures::ratio(mean_over(above, sample), denominator), denominator};
             })
      .quotient(0, 1);
}

template <class Estimator>
double share_holding(double truth, int samples, const Estimator& estimate) {
  NormalDraws draws;
  double held = 0;
  for (int sample = 0; sample < samples; ++sample) {
    const Estimate found = estimate(draws);
    held += found.low <= truth && truth <= found.high ? 1 : 0;
  }
  return held / samples;
}

TEST(Interval, OfAMeanIsStudents) {
  // The standard error is sqrt(10 / 3), and t is 3.182446 with three degrees of freedom.
  const Estimate estimate = mean_with_interval({1, 3, 7, 9});
  EXPECT_EQ(estimate.value, 5);
  EXPECT_NEAR(estimate.low, 5 - 3.182446 * std::sqrt(10.0 / 3), 1e-5);
  EXPECT_NEAR(estimate.high, 5 + 3.182446 * std::sqrt(10.0 / 3), 1e-5);
  EXPECT_NEAR(mean_with_interval({1, undefined, 3, 7, undefined, 9}).low, estimate.low, 1e-12);
  EXPECT_NEAR(mean_with_interval({1, 2, 3}).high, 2 + 4.302653 / std::sqrt(3), 1e-5);
  EXPECT_TRUE(std::isnan(mean_with_interval({1}).low));
  EXPECT_TRUE(std::isnan(mean_with_interval({1, undefined}).low));
}

TEST(Interval, OfANormalMeanHoldsItsLevel) {
  for (const std::size_t count : {2, 3, 4, 8, 16, 64}) {
    const auto estimate = [&](NormalDraws& draws) { return mean_with_interval(draws.take(count)); };
    EXPECT_NEAR(share_holding(0, 4000, estimate), 0.95, 0.012) << count;
  }
}

TEST(Interval, OfVeryManyRealizationsComesFromGroups) {
  const Estimate estimate = mean_with_interval(NormalDraws().take(2500));
  EXPECT_NEAR(estimate.high - estimate.value, 1.96 / 50, 0.1 * 1.96 / 50);
}

TEST(Interval, OfAQuotientHoldsItsLevelNearThePoleToo) {
  for (const double below : {0.3, 2.0, 10.0}) {
    const auto estimate = [&](NormalDraws& draws) {
      const Series above = draws.take(4, 5);
      return quotient_of_means(above, draws.take(4, below));
    };
    EXPECT_GT(share_holding(5 / below, 3000, estimate), 0.935) << below;
  }
}

TEST(Interval, OfAQuotientIsUnboundedJustWhereTheDenominatorMayBeZero) {
  NormalDraws draws;
  int unbounded = 0;
  for (int sample = 0; sample < 300; ++sample) {
    const Series below = draws.take(5, 1.2);
    const Estimate quotient = quotient_of_means(draws.take(5, 3), below);
    const Estimate denominator = mean_with_interval(below);
    ASSERT_EQ(std::isinf(quotient.low), denominator.low <= 0 && denominator.high >= 0);
    ASSERT_EQ(std::isinf(quotient.low), std::isinf(quotient.high));
    unbounded += std::isinf(quotient.low) ? 1 : 0;
  }
  EXPECT_NEAR(unbounded, 150, 100);
}

TEST(Interval, OfAQuotientOfAConstantIsTheDenominatorsTurnedOver) {
  const Series below{4, 5, 7, 8};
  const Estimate quotient = quotient_of_means(Series(4, 2), below);
  EXPECT_NEAR(quotient.low, 2 / mean_with_interval(below).high, 1e-12);
  EXPECT_NEAR(quotient.high, 2 / mean_with_interval(below).low, 1e-12);
}

TEST(Interval, OfACorrelationAcrossNoisyPointsHoldsItsLevel) {
  const Series x{1, 2, 3, 4, 5};
  const Series y{1, 3, 2, 5, 4};
  for (const double noise : {0.3, 1.5}) {
    const auto estimate = [&](NormalDraws& draws) {
      std::vector<Series> xs;
      std::vector<Series> ys;
      for (std::size_t point = 0; point < x.size(); ++point) {
        xs.push_back(draws.take(4, x[point], noise));
        ys.push_back(draws.take(4, y[point], noise));
      }
      return Jackknife(4,
                       [&](Sample sample) {
                         Series a;
                         Series b;
                         for (const Series& values : xs) a.push_back(mean_over(values, sample));
                         for (const Series& values : ys) b.push_back(mean_over(values, sample));
                         return Series{measures::pearson(a, b)};
                       })
          .correlation(0);
    };
    EXPECT_GT(share_holding(0.8, 2000, estimate), 0.93) << noise;
  }
}

TEST(Interval, OfAMedianTrialIsOpenIfSomeNeverGetThere) {
  const Estimate four = measures::estimate_median_trial({150, 186, 200, never}, 220);
  EXPECT_EQ(four.value, 186);
  EXPECT_EQ(four.low, 144);
  EXPECT_EQ(four.high, never);

  const Estimate two = measures::estimate_median_trial({66, never}, 100);
  EXPECT_EQ(two.value, 66);
  EXPECT_LT(two.low, 66);
  EXPECT_EQ(two.high, never);

  // Of twelve, the third from each end enclose the median.
  Series twelve{1, 2, 3, 4, 5, 6, 7, 8, 9, 10, never, never};
  EXPECT_EQ(measures::estimate_median_trial(twelve, 20).low, 3);
  EXPECT_EQ(measures::estimate_median_trial(twelve, 20).high, 10);
  twelve[9] = never;
  EXPECT_EQ(measures::estimate_median_trial(twelve, 20).high, never);
  EXPECT_TRUE(std::isnan(measures::estimate_median_trial({5, never, never}, 20).value));
}

TEST(Interval, OfAMedianTrialHoldsItsLevel) {
  for (const std::size_t count : {2, 4, 5, 6, 8, 16}) {
    const auto estimate = [&](NormalDraws& draws) {
      Series trials = draws.take(count, 170, 40);
      for (double& trial : trials) trial = trial > 220 ? never : std::max(1.0, std::round(trial));
      const Estimate found = measures::estimate_median_trial(trials, 220);
      return std::isnan(found.value) ? Estimate{0, 1, never} : found;
    };
    EXPECT_GT(share_holding(170, 2000, estimate), 0.935) << count;
  }
}

TEST(Interval, OfAShareHasWidthWhenAllAgree) {
  const Estimate none = measures::estimate_share(0, 4);
  EXPECT_EQ(none.low, 0);
  EXPECT_NEAR(none.high, 1 - std::pow(0.025, 0.25), 1e-9);
  EXPECT_NEAR(measures::estimate_share(4, 4).low, std::pow(0.025, 0.25), 1e-9);
}

TEST(Bootstrap, IsSeededAndHoldsItsLevel) {
  const auto resampled = [](const Series& values, std::uint64_t seed) {
    const auto mean = [&](Sample sample) { return Series{mean_over(values, sample)}; };
    return measures::bootstrap(values.size(), seed, mean, 400).front();
  };
  const Series values = NormalDraws().take(30);
  EXPECT_EQ(resampled(values, 1).low, resampled(values, 1).low);
  EXPECT_NE(resampled(values, 1).low, resampled(values, 2).low);
  EXPECT_TRUE(std::isnan(resampled({1}, 1).low));
  for (const std::size_t count : {4, 8}) {
    const auto estimate = [&](NormalDraws& draws) { return resampled(draws.take(count), 1); };
    EXPECT_NEAR(share_holding(0, 1000, estimate), 0.945, 0.025) << count;
  }
}

TEST(Bootstrap, IsOpenIfResamplesLeaveTheStatisticUndefined) {
  const Series values{66, undefined, undefined, 70};
  const auto mean = [&](Sample sample) { return Series{mean_over(values, sample)}; };
  const Estimate estimate = measures::bootstrap(4, 1, mean).front();
  EXPECT_EQ(estimate.value, 68);
  EXPECT_EQ(estimate.low, -never);
  EXPECT_EQ(estimate.high, never);
}

TEST(Interval, OfAnIdleParametersRankCorrelationHoldsZero) {
  const auto estimate = [](NormalDraws& draws) {
    const std::vector<Series> inputs{draws.take(24), draws.take(24)};
    return measures::regress_ranks(inputs, {draws.take(24)}, 1)[0].partial_r[0];
  };
  EXPECT_GT(share_holding(0, 150, estimate), 0.9);
}

}  // namespace
}  // namespace blinksweep::testing
