// The statistics of an ensemble, on made-up members whose true answer is known.

#include <gmock/gmock.h>

#include <cmath>
#include <cstddef>
#include <numeric>
#include <span>
#include <vector>

#include "blinksweep/design/fit_plan.hpp"
#include "blinksweep/measures/pair_correlation.hpp"
#include "normal_draws.hpp"

namespace blinksweep::testing {
namespace {

using measures::Estimate;
using measures::PairValues;
using measures::Series;

/// A value of x and of y for each point and realization.
struct MadeUp {
  std::vector<Series> x, y;
  std::vector<measures::MemberCurve> curves;
  Series places;

  void add_member() { curves.emplace_back(); }
  void add_point(const Series& xs, const Series& ys) {
    places.push_back(static_cast<double>(curves.back().size()));
    curves.back().push_back(x.size());
    x.push_back(xs);
    y.push_back(ys);
  }

  [[nodiscard]] measures::PairData data() const {
    const auto mean = [](const Series& values, std::span<const std::size_t> sample) {
      double sum = 0;
      for (const std::size_t i : sample) sum += values[i];
      return sum / static_cast<double>(sample.size());
    };
    return {x.front().size(),
            [=, this](std::size_t point, auto sample) {
              return PairValues{mean(x[point], sample), mean(y[point], sample), 1};
            },
            [=, this](std::size_t point, auto sample) { return mean(y[point], sample); }};
  }
  [[nodiscard]] measures::PairCorrelation pooled() const { return pool_along(data(), curves, 1); }
  [[nodiscard]] measures::PairCorrelation across() const {
    std::vector<std::size_t> points(x.size());
    std::iota(points.begin(), points.end(), 0);
    return correlate_across(data(), points, 1);
  }
};

/// Over its four points, x and y have this Fisher z in each realization.
void add_member_with(MadeUp& made, const Series& zs) {
  const Series along{-3, -1, 1, 3};
  const Series unrelated{-1, 3, -3, 1};  // as long as `along`, and at right angles to it
  made.add_member();
  for (std::size_t point = 0; point < along.size(); ++point) {
    Series ys;
    for (const double z : zs) ys.push_back(std::sinh(z) * along[point] + unrelated[point]);
    made.add_point(Series(zs.size(), along[point]), ys);
  }
}

bool holds(const Estimate& estimate, double truth) {
  return estimate.low <= truth && truth <= estimate.high;
}

TEST(Ensemble, ThePooledRIsTheMeanFisherZAndLeavesOutAMemberWithNoR) {
  MadeUp made;
  for (const double z : {0.2, 1.0, -0.3}) add_member_with(made, Series(3, z));
  made.add_member();
  for (const double x : {1, 2, 3, 4}) made.add_point(Series(3, x), Series(3, 0));
  EXPECT_NEAR(correlate_along(made.data(), made.curves[1]).r.value, std::tanh(1.0), 1e-12);
  EXPECT_TRUE(std::isnan(correlate_along(made.data(), made.curves[3]).r.value));
  EXPECT_NEAR(made.pooled().r.value, std::tanh(0.3), 1e-12);
  EXPECT_EQ(made.pooled().members, 3U);
}

/// The members differ, or the realizations that they share do, or both.
TEST(Ensemble, ThePooledIntervalHoldsTheTruthWhicheverKindMakesTheSpread) {
  constexpr int ensembles = 60;
  for (const auto& [of_members, of_realizations] : {std::pair(0.4, 0.0), {0.0, 0.2}, {0.3, 0.2}}) {
    NormalDraws draws;
    int held = 0;
    int above_zero = 0;
    for (int ensemble = 0; ensemble < ensembles; ++ensemble) {
      MadeUp made;
      const Series shared = draws.take(6, 0, of_realizations);
      for (const double own : draws.take(8, 0.8, of_members)) {
        Series zs = shared;
        for (double& z : zs) z += own;
        add_member_with(made, zs);
      }
      const Estimate r = made.pooled().r;
      held += holds(r, std::tanh(0.8)) ? 1 : 0;
      above_zero += r.low > 0 ? 1 : 0;
    }
    EXPECT_GE(held, 0.88 * ensembles) << of_members << ' ' << of_realizations;
    EXPECT_GE(above_zero, 0.9 * ensembles) << of_members << ' ' << of_realizations;
  }
}

TEST(Ensemble, TheIntervalAcrossMembersHoldsTheTruthAlthoughNoiseWeakensR) {
  constexpr int ensembles = 60;
  constexpr double truth = 0.7;
  NormalDraws draws;
  int held = 0;
  int above_zero = 0;
  for (int ensemble = 0; ensemble < ensembles; ++ensemble) {
    MadeUp made;
    for (const double x : draws.take(24)) {
      const double y = truth * x + std::sqrt(1 - truth * truth) * draws.take(1)[0];
      made.add_member();
      made.add_point(draws.take(8, x, 0.6), draws.take(8, y, 0.6));
    }
    const Estimate r = made.across().r;
    held += holds(r, truth) ? 1 : 0;
    above_zero += r.low > 0 ? 1 : 0;
  }
  EXPECT_GE(held, 0.9 * ensembles);
  EXPECT_GE(above_zero, 0.7 * ensembles);
}

TEST(Ensemble, AMemberThatLacksAValueIsLeftOutAcross) {
  MadeUp made;
  for (const double y : {1.0, 3.0, 2.0, measures::undefined}) {
    made.add_member();
    made.add_point(Series(2, static_cast<double>(made.curves.size())), Series(2, y));
  }
  EXPECT_EQ(made.across().members, 3U);
  EXPECT_NEAR(made.across().r.value, 0.5, 1e-12);
  EXPECT_EQ(made.across().r.low, -1);  // three members cannot tell
}

TEST(Ensemble, ThePeakIsWhereTheMeanIsLargestAndItsIntervalCoversARival) {
  const auto peak_of = [](const Series& means, std::size_t members) {
    NormalDraws draws;
    MadeUp made;
    while (made.curves.size() < members) {
      made.add_member();
      for (const double mean : means) made.add_point(Series(8), draws.take(8, mean, mean / 10));
    }
    const Estimate peak = peak_along(made.data(), made.curves, made.places, 1);
    return Series{peak.value, peak.low, peak.high};
  };
  for (const std::size_t members : {1, 6}) {
    EXPECT_THAT(peak_of({1, 2, 5, 2, 1}, members), ::testing::Each(2));
    EXPECT_THAT(peak_of({0, 1, 5, 5, 1, 0}, members),
                ::testing::ElementsAre(::testing::AnyOf(2, 3), 2, 3));
    EXPECT_THAT(peak_of({0, 0, 0}, members), ::testing::Each(::testing::IsNan()));
  }
}

TEST(Ensemble, MoreMembersKeepTheOldLevelsAndFillTheGaps) {
  using design::spread_shares;
  EXPECT_EQ(spread_shares(1), Series{0.5});
  EXPECT_EQ(spread_shares(3), (Series{0, 0.5, 1}));
  EXPECT_EQ(spread_shares(5, spread_shares(3)), (Series{0, 0.5, 1, 0.25, 0.75}));
  EXPECT_EQ(spread_shares(3, spread_shares(1)), (Series{0.5, 0, 1}));
  EXPECT_EQ(spread_shares(2, spread_shares(3)), spread_shares(3));
}

}  // namespace
}  // namespace blinksweep::testing
