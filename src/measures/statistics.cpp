#include "blinksweep/measures/statistics.hpp"

#include <algorithm>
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

double modulation(std::span<const double> values) {
  double lowest = undefined;
  double highest = undefined;
  for (const double value : values) {
    lowest = std::fmin(lowest, value);
    highest = std::fmax(highest, value);
  }
  return (highest - lowest) / 2;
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

Series ranks_of(const Series& values) {
  Series sorted = values;
  std::ranges::sort(sorted);
  Series ranks;
  for (const double value : values) {
    const auto [first, end] = std::equal_range(sorted.begin(), sorted.end(), value);
    ranks.push_back(static_cast<double>((first - sorted.begin()) + (end - sorted.begin()) + 1) / 2);
  }
  return ranks;
}

double spearman(const Series& a, const Series& b) {
  if (has_undefined(a) || has_undefined(b)) return undefined;
  return pearson(ranks_of(a), ranks_of(b));
}

double quantile(std::span<const double> sorted, double share) {
  const double position = share * static_cast<double>(sorted.size() - 1);
  const auto below = static_cast<std::size_t>(position);
  const std::size_t above = std::min(below + 1, sorted.size() - 1);
  return std::lerp(sorted[below], sorted[above], position - static_cast<double>(below));
}

}  // namespace blinksweep::measures
