#include "blinksweep/design/sample.hpp"

#include <algorithm>

#include "blinksweep/design/agreement.hpp"
#include "blinksweep/support/text.hpp"

namespace blinksweep::design {

std::vector<std::vector<double>> Sample::points() const {
  std::vector<std::vector<double>> rows = sobol_points(ranges.size(), count);
  for (std::vector<double>& row : rows) {
    for (std::size_t i = 0; i < ranges.size(); ++i) row[i] = ranges[i].at(row[i]);
  }
  return rows;
}

bool Sample::has_ranges_of(const Sample& other) const {
  return std::ranges::is_permutation(ranges, other.ranges, [](const Range& a, const Range& b) {
    return a.parameter == b.parameter && a.logarithmic == b.logarithmic &&
           agree(std::min(a.from, a.to), std::min(b.from, b.to)) &&
           agree(std::max(a.from, a.to), std::max(b.from, b.to));
  });
}

std::string Sample::label() const {
  std::vector<std::string> parts;
  for (const Range& range : ranges) parts.push_back(range.label());
  return join(parts, ", ");
}

}  // namespace blinksweep::design
