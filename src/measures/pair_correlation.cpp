#include "blinksweep/measures/pair_correlation.hpp"

#include <algorithm>
#include <cmath>
#include <numeric>
#include <set>
#include <utility>

#include "blinksweep/measures/bootstrap.hpp"
#include "blinksweep/measures/jackknife.hpp"
#include "blinksweep/measures/point_statistics.hpp"

namespace blinksweep::measures {
namespace {

using Drawn = std::span<const std::size_t>;

std::vector<PairValues> values_at(const PairData& data, Drawn points, Drawn realizations) {
  std::vector<PairValues> values;
  for (const std::size_t point : points) values.push_back(data.values(point, realizations));
  return values;
}

std::vector<PairValues> whole_values_at(const PairData& data, Drawn points) {
  std::vector<std::size_t> all(data.realizations);
  std::iota(all.begin(), all.end(), 0);
  return values_at(data, points, all);
}

bool is_complete(const PairValues& values) { return !std::isnan(values.x + values.y); }

/// r, and then the partial r.
Series correlations_of(const std::vector<PairValues>& points) {
  Series x;
  Series y;
  Series rate;
  for (const PairValues& point : points) {
    x.push_back(point.x);
    y.push_back(point.y);
    rate.push_back(point.rate);
  }
  // Holding the rate constant uses up one point.
  return {pearson(x, y),
          points.size() > fewest_correlated_points ? partial_correlation(x, y, rate) : undefined};
}

bool has_correlation(const std::vector<PairValues>& points) {
  if (!std::ranges::all_of(points, is_complete)) return false;
  std::set<double> distinct;
  for (const PairValues& point : points) distinct.insert(point.x);
  return distinct.size() >= fewest_correlated_points && !std::isnan(correlations_of(points)[0]);
}

Series as_fisher_z(Series correlations) {
  std::ranges::transform(correlations, correlations.begin(), fisher_z);
  return correlations;
}

PairCorrelation from_fisher_z(const std::vector<Estimate>& zs, std::size_t members) {
  const auto back = [](const Estimate& z) {
    return Estimate{std::tanh(z.value), std::tanh(z.low), std::tanh(z.high)};
  };
  return {back(zs[0]), back(zs[1]), members};
}

/// For each column, the drawn members' values.
std::vector<Moments> sum_over(const std::vector<std::vector<Moments>>& by_member, Drawn members) {
  std::vector<Moments> sums(by_member.front().size());
  for (const std::size_t member : members) {
    for (std::size_t i = 0; i < sums.size(); ++i) sums[i] += by_member[member][i];
  }
  return sums;
}

/// Undefined if no mean is below another.
double number_of_largest(const std::vector<Moments>& sums) {
  Series means;
  for (const Moments& sum : sums) means.push_back(sum.mean());
  if (!(modulation(means) > 0)) return undefined;
  std::ranges::replace_if(
      means, [](double mean) { return std::isnan(mean); }, -HUGE_VAL);
  return static_cast<double>(std::ranges::max_element(means) - means.begin());
}

}  // namespace

PairCorrelation correlate_along(const PairData& data, const MemberCurve& curve) {
  if (!has_correlation(whole_values_at(data, curve))) return {};
  const Jackknife jackknife(data.realizations, [&](Drawn realizations) {
    return correlations_of(values_at(data, curve, realizations));
  });
  return {jackknife.correlation(0), jackknife.correlation(1), 1};
}

PairCorrelation pool_along(const PairData& data, const std::vector<MemberCurve>& curves,
                           std::uint64_t seed) {
  std::vector<MemberCurve> used = curves;
  std::erase_if(used, [&](const auto& of) { return !has_correlation(whole_values_at(data, of)); });
  if (used.size() < 2) return used.empty() ? PairCorrelation{} : correlate_along(data, used[0]);

  const auto statistics = [&](Drawn realizations) -> Statistics {
    std::vector<std::vector<Moments>> zs;
    for (const MemberCurve& curve : used) {
      zs.emplace_back();
      for (const double z : as_fisher_z(correlations_of(values_at(data, curve, realizations))))
        zs.back().emplace_back().add(z);
    }
    return [zs = std::move(zs)](Drawn members) {
      const std::vector<Moments> sums = sum_over(zs, members);
      return Series{sums[0].mean(), sums[1].mean()};
    };
  };
  return from_fisher_z(two_way_bootstrap(used.size(), data.realizations, seed, statistics),
                       used.size());
}

PairCorrelation correlate_across(const PairData& data, std::vector<std::size_t> points,
                                 std::uint64_t seed) {
  std::erase_if(points, [&](const std::size_t& point) {
    return !is_complete(whole_values_at(data, {&point, 1}).front());
  });
  if (!has_correlation(whole_values_at(data, points))) return {.members = points.size()};

  const auto statistics = [&](Drawn realizations) -> Statistics {
    return [values = values_at(data, points, realizations)](Drawn members) {
      std::vector<PairValues> drawn;
      for (const std::size_t member : members) {
        if (is_complete(values[member])) drawn.push_back(values[member]);
      }
      return as_fisher_z(correlations_of(drawn));
    };
  };
  return from_fisher_z(two_way_bootstrap(points.size(), data.realizations, seed, statistics),
                       points.size());
}

Estimate peak_along(const PairData& data, const std::vector<MemberCurve>& curves,
                    const Series& places, std::uint64_t seed) {
  Series ordered = places;
  std::ranges::sort(ordered);
  ordered.erase(std::unique(ordered.begin(), ordered.end()), ordered.end());
  std::vector<std::size_t> numbers;  // of each point's place
  for (const double place : places)
    numbers.push_back(
        static_cast<std::size_t>(std::ranges::lower_bound(ordered, place) - ordered.begin()));

  const auto statistics = [&](Drawn realizations) -> Statistics {
    std::vector ys(curves.size(), std::vector<Moments>(ordered.size()));
    for (std::size_t member = 0; member < curves.size(); ++member) {
      for (const std::size_t point : curves[member])
        ys[member][numbers[point]].add(data.y(point, realizations));
    }
    return [ys = std::move(ys)](Drawn members) {
      return Series{number_of_largest(sum_over(ys, members))};
    };
  };
  const std::size_t only_member = 0;
  const auto of_one = [&](Drawn drawn) { return statistics(drawn)({&only_member, 1}); };
  const Estimate number =
      (curves.size() == 1 ? bootstrap(data.realizations, seed, of_one)
                          : two_way_bootstrap(curves.size(), data.realizations, seed, statistics))
          .front();
  const auto place_of = [&](double near) {
    if (std::isnan(near)) return undefined;
    const auto last = static_cast<double>(ordered.size() - 1);
    return ordered[static_cast<std::size_t>(std::lround(std::clamp(near, 0.0, last)))];
  };
  return {place_of(number.value), place_of(number.low), place_of(number.high)};
}

}  // namespace blinksweep::measures
