#include "blinksweep/measures/estimate.hpp"

#include <algorithm>
#include <boost/math/distributions/binomial.hpp>
#include <boost/math/distributions/students_t.hpp>

#include "blinksweep/measures/response.hpp"

namespace blinksweep::measures {
namespace {

// Long doubles would be slower, and differ between processors.
using InDoubles = boost::math::policies::policy<boost::math::policies::promote_double<false>>;
using Binomial = boost::math::binomial_distribution<double, InDoubles>;

/// The largest k for which the k-th values from both ends enclose the median often enough, whatever
/// their distribution. It is 0 for fewer than six values.
std::size_t enclosing_rank(std::size_t count) {
  const Binomial below_median(static_cast<double>(count), 0.5);
  std::size_t rank = 0;
  while (cdf(below_median, static_cast<double>(rank)) <= interval_tail) ++rank;
  return rank;
}

}  // namespace

Estimate Bounds::limit(const Estimate& estimate) const {
  if (std::isnan(estimate.low)) return estimate;
  // Rounding can put a value just outside its bounds, but never outside its interval.
  return {estimate.value, std::min(std::max(estimate.low, lowest), estimate.value),
          std::max(std::min(estimate.high, highest), estimate.value)};
}

double student_t(std::size_t count) {
  // A summary asks for the same count over and over.
  thread_local std::size_t last_count = 0;
  thread_local double last_t = undefined;
  if (count != last_count) {
    const boost::math::students_t_distribution<double, InDoubles> law(
        static_cast<double>(count - 1));
    last_t = quantile(law, 1 - interval_tail);
    last_count = count;
  }
  return last_t;
}

Estimate estimate_share(std::size_t happened, std::size_t count) {
  const auto some = static_cast<double>(happened);
  const auto all = static_cast<double>(count);
  if (count < 2) return {.value = ratio(some, all)};
  return {some / all, Binomial::find_lower_bound_on_p(all, some, interval_tail),
          Binomial::find_upper_bound_on_p(all, some, interval_tail)};
}

Estimate estimate_median_trial(Series trials, int last_trial) {
  const double value = reached_by_half(trials);
  const std::size_t count = trials.size();
  if (count < 2 || std::isnan(value)) return {.value = value};
  std::ranges::sort(trials);
  if (const std::size_t rank = enclosing_rank(count); rank > 0)
    return {value, trials[rank - 1], trials[count - rank]};

  // The range of so few misses the median too often, so it is widened as if they were log-normal.
  Moments logs;
  for (const double trial : trials) logs.add(std::log(std::min(trial, last_trial + 1.0)));
  const double reach = student_t(count) * logs.deviation() / std::sqrt(logs.count - 1);
  const double low = std::min(trials.front(), std::round(std::exp(logs.mean() - reach)));
  const double high = std::max(trials.back(), std::round(std::exp(logs.mean() + reach)));
  return {value, std::max(low, 1.0), high > last_trial ? HUGE_VAL : high};
}

Estimate mean_share(const Estimate& mean, std::size_t count) {
  if (mean.value != 0 && mean.value != 1) return mean;
  return estimate_share(mean.value == 0 ? 0 : count, count);
}

}  // namespace blinksweep::measures
