#pragma once

#include <cstddef>
#include <vector>

#include "blinksweep/measures/estimate.hpp"

namespace blinksweep::measures {

/// Intervals from how statistics change when one realization after another is left out. For a mean
/// that gives Student's t interval. Each function takes a statistic by its place in the series.
///
/// A realization counts for a statistic unless it has no value of its own and makes no difference,
/// as a silent one does to the timing. There is no interval unless two count.
class Jackknife {
 public:
  Jackknife(std::size_t count, const Statistics& statistics);

  [[nodiscard]] const Series& values() const { return values_; }

  /// It is open if leaving one out makes the statistic undefined.
  [[nodiscard]] Estimate smooth(std::size_t statistic) const;
  /// Taken on Fisher's z, so that it stays within -1 to 1.
  [[nodiscard]] Estimate correlation(std::size_t statistic) const;
  /// Fieller's interval, which is unbounded just where that of the denominator includes zero.
  /// The numerator must be of something that is never negative.
  [[nodiscard]] Estimate quotient(std::size_t statistic, std::size_t denominator) const;

  /// The chance that a resample has no realization that counts.
  [[nodiscard]] double chance_undefined(std::size_t statistic) const;

 private:
  [[nodiscard]] bool counts(std::size_t group, std::size_t statistic) const;
  /// Its values without each group that counts for `counting`.
  [[nodiscard]] Series replicates(std::size_t statistic, std::size_t counting) const;

  Series values_;
  // By group, which is one realization unless there are very many.
  std::vector<Series> without_;
  std::vector<Series> alone_;
};

}  // namespace blinksweep::measures
