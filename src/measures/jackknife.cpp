#include "blinksweep/measures/jackknife.hpp"

#include <algorithm>
#include <cmath>
#include <numeric>

namespace blinksweep::measures {
namespace {

/// The work grows with groups times realizations.
constexpr std::size_t most_groups = 500;

double mean_of_replicates(const Series& replicates) { return moments_of(replicates).mean(); }

/// Of two statistics, from their replicates. It is undefined if a replicate is.
double covariance(const Series& a, const Series& b) {
  const double mean_a = mean_of_replicates(a);
  const double mean_b = mean_of_replicates(b);
  double sum = 0;
  for (std::size_t i = 0; i < a.size(); ++i) sum += (a[i] - mean_a) * (b[i] - mean_b);
  const auto count = static_cast<double>(a.size());
  return sum * (count - 1) / count;
}

Estimate t_interval(double value, const Series& replicates) {
  if (std::isnan(value) || replicates.size() < 2) return {.value = value};
  const double reach = student_t(replicates.size()) * std::sqrt(covariance(replicates, replicates));
  if (std::isnan(reach)) return {value, -HUGE_VAL, HUGE_VAL};
  if (std::ranges::all_of(replicates, [&](double other) { return other == value; }))
    return {value, value, value};
  // Noise biases all but a mean: it weakens a correlation, and adds to a range. So the interval
  // reaches from the value without that bias as well.
  const double bias =
      static_cast<double>(replicates.size() - 1) * (mean_of_replicates(replicates) - value);
  return {value, value - reach - std::max(bias, 0.0), value + reach - std::min(bias, 0.0)};
}

}  // namespace

Jackknife::Jackknife(std::size_t count, const Statistics& statistics) {
  std::vector<std::size_t> all(count);
  std::iota(all.begin(), all.end(), 0);
  values_ = statistics(all);
  const std::size_t groups = count < 2 ? 0 : std::min(count, most_groups);
  for (std::size_t group = 0; group < groups; ++group) {
    std::vector<std::size_t> inside;
    std::vector<std::size_t> outside;
    for (const std::size_t i : all) (i % groups == group ? inside : outside).push_back(i);
    without_.push_back(statistics(outside));
    alone_.push_back(statistics(inside));
  }
}

bool Jackknife::counts(std::size_t group, std::size_t statistic) const {
  const double value = values_[statistic];
  const bool same = std::abs(without_[group][statistic] - value) <= 1e-12 * (1 + std::abs(value));
  return !same || !std::isnan(alone_[group][statistic]);
}

Series Jackknife::replicates(std::size_t statistic, std::size_t counting) const {
  Series found;
  for (std::size_t group = 0; group < without_.size(); ++group) {
    if (counts(group, counting)) found.push_back(without_[group][statistic]);
  }
  return found;
}

Estimate Jackknife::smooth(std::size_t statistic) const {
  return t_interval(values_[statistic], replicates(statistic, statistic));
}

Estimate Jackknife::correlation(std::size_t statistic) const {
  Series zs = replicates(statistic, statistic);
  std::ranges::transform(zs, zs.begin(), fisher_z);
  const Estimate z = t_interval(fisher_z(values_[statistic]), zs);
  return correlation_bounds.limit({values_[statistic], std::tanh(z.low), std::tanh(z.high)});
}

Estimate Jackknife::quotient(std::size_t statistic, std::size_t denominator) const {
  const double value = values_[statistic];
  const Series below = replicates(denominator, denominator);
  if (std::isnan(value) || below.size() < 2) return {.value = value};

  // The interval holds each value + d for which numerator - (value + d) * denominator may be zero.
  Series residuals = replicates(statistic, denominator);
  for (std::size_t i = 0; i < below.size(); ++i) residuals[i] = (residuals[i] - value) * below[i];
  const double t_squared = std::pow(student_t(below.size()), 2);
  const double a = std::pow(values_[denominator], 2) - t_squared * covariance(below, below);
  const double b = t_squared * covariance(residuals, below);
  const double c = t_squared * covariance(residuals, residuals);
  if (!(a > 0) || std::isnan(c)) return {value, -HUGE_VAL, HUGE_VAL};
  const double root = std::sqrt(b * b + a * c);  // of a d^2 + 2 b d - c
  const Bounds same_sign = value < 0 ? Bounds{.highest = 0} : non_negative;
  return same_sign.limit({value, value - (root + b) / a, value + (root - b) / a});
}

double Jackknife::chance_undefined(std::size_t statistic) const {
  const auto groups = static_cast<double>(without_.size());
  const auto counting = static_cast<double>(replicates(statistic, statistic).size());
  return groups == 0 ? 0 : std::pow(1 - counting / groups, groups);
}

}  // namespace blinksweep::measures
