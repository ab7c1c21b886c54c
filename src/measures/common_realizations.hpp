#pragma once

#include <cstddef>
#include <span>
#include <vector>

#include "blinksweep/measures/point_statistics.hpp"

/// Points share their random numbers, so a statistic of several takes the same realizations of
/// each.
namespace blinksweep::measures {

using Realizations = std::vector<std::size_t>;

/// Those that are done at every one of some points. Needs at least one point.
Realizations done_at_all(std::span<const PointSample* const> points);

/// Takes samples of the realizations that all points have done, from the pool of one.
class CommonSampler {
 public:
  /// The point must outlive it.
  CommonSampler(const PointSample& point, const Realizations& common);

  [[nodiscard]] const Pool& pool() const { return *pool_; }
  [[nodiscard]] std::size_t size() const { return places_.size(); }

  /// The sample as places in the pool. They are valid until the next call.
  std::span<const std::size_t> in_pool(std::span<const std::size_t> sample);

  /// Whether a row of the table is a quotient whose denominator may be zero.
  bool is_unbounded(std::size_t row);

 private:
  const Pool* pool_;
  std::vector<std::size_t> places_, drawn_;
};

}  // namespace blinksweep::measures
