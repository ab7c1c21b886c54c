#include "blinksweep/measures/statistics.hpp"

#include <algorithm>
#include <numbers>
#include <numeric>
#include <utility>

namespace blinksweep::measures {
namespace {

bool has_undefined(const Series& values) {
  return std::ranges::any_of(values, [](double value) { return std::isnan(value); });
}

}  // namespace

double Moments::deviation() const {
  if (count == 0) return undefined;
  return std::sqrt(std::max(0.0, squares / count - mean() * mean()));
}

double Moments::angle() const {
  return squares == 0 ? undefined : std::atan2(deviation(), mean()) * 180 / std::numbers::pi;
}

double modulation(std::span<const double> values) {
  double lowest = HUGE_VAL;
  double highest = -HUGE_VAL;
  for (const double value : values) {
    // These pass over a NaN in second place, and unlike fmin and fmax they are single instructions.
    lowest = std::min(lowest, value);
    highest = std::max(highest, value);
  }
  return lowest > highest ? undefined : (highest - lowest) / 2;
}

bool standardise(std::span<double> values) {
  const auto count = static_cast<double>(values.size());
  const double mean = std::accumulate(values.begin(), values.end(), 0.0) / count;
  for (double& value : values) value -= mean;
  const double length = std::sqrt(dot(values, values));
  // Rounding in the mean must not make a constant look as if it varied.
  const bool varies = length > 1e-12 * std::abs(mean) * std::sqrt(count);
  const double scale = 1 / length;
  for (double& value : values) value = varies ? value * scale : 0;
  return varies;
}

double dot(std::span<const double> a, std::span<const double> b) {
  return std::inner_product(a.begin(), a.end(), b.begin(), 0.0);
}

double pearson(Series a, Series b) {
  if (!standardise(a) || !standardise(b)) return undefined;
  return std::clamp(dot(a, b), -1.0, 1.0);
}

double partial_correlation(Series a, Series b, Series held) {
  if (has_undefined(held)) return undefined;
  standardise(held);
  for (Series* values : {&a, &b}) {
    if (!standardise(*values)) return undefined;
    const double shared = dot(*values, held);
    for (std::size_t i = 0; i < held.size(); ++i) (*values)[i] -= shared * held[i];
    // Nothing but rounding is left of a series that `held` explains in full.
    if (dot(*values, *values) < 1e-20) return undefined;
  }
  return pearson(std::move(a), std::move(b));
}

double fisher_z(double r) {
  constexpr double nearly_one = 1 - 1e-12;
  return std::atanh(std::clamp(r, -nearly_one, nearly_one));
}

Series ranks_of(const Series& values) {
  std::vector<std::pair<double, std::size_t>> sorted(values.size());
  for (std::size_t i = 0; i < values.size(); ++i) sorted[i] = {values[i], i};
  std::ranges::sort(sorted, [](const auto& a, const auto& b) { return a.first < b.first; });
  Series ranks(values.size());
  for (std::size_t first = 0, end = 0; first < sorted.size(); first = end) {
    for (++end; end < sorted.size() && sorted[end].first == sorted[first].first;) ++end;
    for (std::size_t tied = first; tied < end; ++tied)
      ranks[sorted[tied].second] = static_cast<double>(first + end + 1) / 2;
  }
  return ranks;
}

double spearman(const Series& a, const Series& b) {
  if (has_undefined(a) || has_undefined(b)) return undefined;
  return pearson(ranks_of(a), ranks_of(b));
}

double quantile(Series values, double share) {
  const double position = share * static_cast<double>(values.size() - 1);
  const auto below = values.begin() + static_cast<std::ptrdiff_t>(position);
  std::ranges::nth_element(values, below);
  const auto above = below + 1 == values.end() ? below : std::min_element(below + 1, values.end());
  return std::lerp(*below, *above, position - std::floor(position));
}

}  // namespace blinksweep::measures
