#pragma once

#include <cstddef>
#include <string>
#include <vector>

#include "blinksweep/design/range.hpp"

namespace blinksweep::design {

/// A sweep file's `sample` block.
struct Sample {
  std::vector<Range> ranges;  // one for each dimension of the sequence, so their order moves points
  std::size_t count = 0;

  /// [point][range]. The rounding of counts may repeat points.
  [[nodiscard]] std::vector<std::vector<double>> points() const;
  /// Whether both spread their points over the same values, whatever their order and direction.
  [[nodiscard]] bool has_ranges_of(const Sample& other) const;
  /// "isi from 200 to 800, p_c from 0.01 to 0.1 (log)".
  [[nodiscard]] std::string label() const;
};

}  // namespace blinksweep::design
