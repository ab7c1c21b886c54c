#include "blinksweep/measures/pool_estimates.hpp"

#include <algorithm>
#include <cmath>
#include <map>
#include <span>
#include <stdexcept>

#include "blinksweep/measures/bootstrap.hpp"
#include "blinksweep/measures/jackknife.hpp"
#include "blinksweep/support/lookup.hpp"

namespace blinksweep::measures {
namespace {

using Method = IntervalRule::Method;

/// Every measure, and then every measure's denominator.
Series values_and_denominators(const PoolSum& sum, const std::vector<MeasureInfo>& table) {
  Series values = sum.values();
  for (const MeasureInfo& measure : table) {
    const auto denominator = measure.interval.denominator;
    values.push_back(denominator == nullptr ? undefined : denominator(sum));
  }
  return values;
}

/// Adds the bootstrap of each jumpy measure that is read from this time course, by its row. It is
/// over the realizations that respond, since the others add nothing to the shape.
void resample_shape(const Pool& pool, Series TrialSums::*course, std::uint64_t seed,
                    std::map<std::size_t, Estimate>& by_row) {
  const std::vector<MeasureInfo>& table = measure_table(pool.scope());
  std::vector<std::size_t> rows;
  for (std::size_t row = 0; row < table.size(); ++row) {
    if (table[row].interval.course == course) rows.push_back(row);
  }

  Series scratch;
  std::vector<std::size_t> responding;
  for (std::size_t i = 0; i < pool.size(); ++i) {
    if (!std::isnan(pool.shape(course, {&i, 1}, scratch).peak)) responding.push_back(i);
  }
  std::vector<std::size_t> drawn(responding.size());
  const auto estimates = bootstrap(drawn.size(), seed, [&](std::span<const std::size_t> sample) {
    for (std::size_t i = 0; i < sample.size(); ++i) drawn[i] = responding[sample[i]];
    const ResponseShape shape = pool.shape(course, drawn, scratch);
    Series values(rows.size());
    for (std::size_t i = 0; i < rows.size(); ++i) values[i] = shape.*table[rows[i]].interval.shape;
    return values;
  });
  for (std::size_t i = 0; i < rows.size(); ++i) by_row[rows[i]] = estimates[i];
}

/// The jackknife misses jumps that one realization cannot cause, and a bootstrap of few misses the
/// tails. Together they hold the level better than either.
Estimate wider_of(const Estimate& a, const Estimate& b) {
  return {b.value, std::fmin(a.low, b.low), std::fmax(a.high, b.high)};
}

}  // namespace

const Estimate& estimate_named(const std::vector<NamedEstimate>& estimates, std::string_view name) {
  if (const NamedEstimate* named = find_named(estimates, name)) return named->estimate;
  throw std::out_of_range("no measure is named " + std::string(name));
}

std::pair<Estimates, Estimates> split_after(Estimates estimates, std::string_view name) {
  const auto end = 1 + std::ranges::find(estimates, name, &NamedEstimate::name);
  return {{estimates.begin(), end}, {end, estimates.end()}};
}

std::vector<NamedEstimate> estimates_of(const Pool& pool, std::uint64_t seed) {
  const std::vector<MeasureInfo>& table = measure_table(pool.scope());
  const Jackknife jackknife(pool.size(), [&](std::span<const std::size_t> sample) {
    return values_and_denominators(pool.sum(sample), table);
  });
  const PoolSum whole = pool.total();
  std::map<std::size_t, Estimate> shapes;

  const auto by_method = [&](std::size_t row) {
    const IntervalRule& rule = table[row].interval;
    switch (rule.method) {
      case Method::share:
        return mean_share(jackknife.smooth(row), pool.size());
      case Method::correlation:
        return jackknife.correlation(row);
      case Method::quotient:
        return jackknife.quotient(row, table.size() + row);
      case Method::median_trial:
        return estimate_median_trial(
            rule.trials(whole), table[row].needs_eyelid ? pool.paired_trials() : pool.trials());
      case Method::jumpy:
        if (!shapes.contains(row)) resample_shape(pool, rule.course, seed, shapes);
        return wider_of(shapes.at(row), jackknife.smooth(row));
      case Method::smooth:
        break;
    }
    return jackknife.smooth(row);
  };

  std::vector<NamedEstimate> named;
  for (std::size_t row = 0; row < table.size(); ++row) {
    const IntervalRule& rule = table[row].interval;
    Estimate estimate = rule.bounds.limit(by_method(row));
    // Where few realizations respond, others like them might have had no response at all.
    if (rule.may_never_happen && rule.method != Method::median_trial &&
        !std::isnan(estimate.value) && jackknife.chance_undefined(row) > interval_tail) {
      estimate = {estimate.value, std::fmax(estimate.low, rule.bounds.lowest), HUGE_VAL};
    }
    named.push_back({table[row].name, estimate});
  }
  return named;
}

}  // namespace blinksweep::measures
