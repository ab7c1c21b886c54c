#pragma once

#include <cstddef>
#include <string>
#include <vector>

#include "blinksweep/model/parameter_key.hpp"

namespace blinksweep::design {

/// The values of a parameter between two ends.
struct Range {
  model::ParameterKey parameter;
  double from = 0;
  double to = 0;
  bool logarithmic = false;

  /// The value a share of the way along. A count is whole. Others are rounded to `digits`, so that
  /// a finer range over the same ends repeats the points of a coarser one, on any machine.
  [[nodiscard]] double at(double share, int digits = 12) const;
  [[nodiscard]] double share_of(double value) const;
  /// "p_c from 0.01 to 0.1 (log)".
  [[nodiscard]] std::string label() const;

  bool operator==(const Range&) const = default;
};

/// The start of the Sobol sequence in the unit cube, without the origin: [point][dimension].
std::vector<std::vector<double>> sobol_points(std::size_t dimensions, std::size_t count);
/// One of those, by its number from 0.
std::vector<double> sobol_point(std::size_t dimensions, std::size_t number);

}  // namespace blinksweep::design
