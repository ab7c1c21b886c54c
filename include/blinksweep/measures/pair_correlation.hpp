#pragma once

#include <cstddef>
#include <cstdint>
#include <functional>
#include <span>
#include <vector>

#include "blinksweep/measures/estimate.hpp"

/// How one measure, y, goes with another, x, over some points. docs/intervals.md has the methods.
namespace blinksweep::measures {

/// Of one point, from a sample of its realizations.
struct PairValues {
  double x = undefined;
  double y = undefined;
  double rate = undefined;  // of the granule cells, which a partial correlation holds constant
};

/// Some points that share their realizations.
struct PairData {
  std::size_t realizations = 0;
  /// Takes a point's number, and a sample of the realizations.
  std::function<PairValues(std::size_t, std::span<const std::size_t>)> values;
  /// The same as values().y, and quicker.
  std::function<double(std::size_t, std::span<const std::size_t>)> y;
};

struct PairCorrelation {
  Estimate r;
  Estimate partial_r;
  std::size_t members = 0;  // that count in r
};

/// The numbers of one member's points.
using MemberCurve = std::vector<std::size_t>;

/// r is undefined unless x takes three values, for through two any y would lie on a line.
PairCorrelation correlate_along(const PairData& data, const MemberCurve& curve);

/// The mean of the members' Fisher z, turned back. A member with no r is left out.
PairCorrelation pool_along(const PairData& data, const std::vector<MemberCurve>& curves,
                           std::uint64_t seed);

/// Over one point of each member. A member that lacks x or y is left out.
PairCorrelation correlate_across(const PairData& data, std::vector<std::size_t> points,
                                 std::uint64_t seed);

/// The place where the members' mean y is largest, given each point's place along the axis. The
/// ends of its interval are places too. It is undefined if y is the same everywhere.
Estimate peak_along(const PairData& data, const std::vector<MemberCurve>& curves,
                    const Series& places, std::uint64_t seed);

}  // namespace blinksweep::measures
