#include "summary/variety_curves.hpp"

#include <algorithm>
#include <cmath>
#include <cstddef>
#include <set>

namespace blinksweep::summary {

bool has_too_few_varieties(const Summary& summary, const Curve& curve) {
  std::set<double> values;
  for (const std::size_t point : curve.points) {
    const double variety = estimate_named(summary.points[point].estimates, "variety").value;
    if (std::isnan(variety)) return false;
    values.insert(variety);
  }
  return values.size() < measures::fewest_correlated_points;
}

Finding finding_of(const Summary& summary, const Curve& curve) {
  const measures::Estimate& r = estimate_named(curve.correlation.estimates, "r");
  if (std::isnan(r.value)) return Finding::undefined;
  // V is the spread of M over its mean, and measures variety only while that is clearly positive.
  const auto is_unsound = [&](std::size_t point) {
    const measures::Estimate& mean =
        estimate_named(summary.points[point].estimates, "matching_mean");
    return mean.value <= 0 || mean.low <= 0;
  };
  if (has_too_few_varieties(summary, curve) || std::ranges::any_of(curve.points, is_unsound))
    return Finding::cannot_tell;
  return r.low > 0 ? Finding::rises : r.high < 0 ? Finding::falls : Finding::cannot_tell;
}

}  // namespace blinksweep::summary
