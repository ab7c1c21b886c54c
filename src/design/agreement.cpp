#include "blinksweep/design/agreement.hpp"

#include <array>
#include <charconv>
#include <map>

namespace blinksweep::design {

double to_digits(double value, int digits) {
  std::array<char, 32> text{};
  const char* const end = std::to_chars(text.data(), text.data() + text.size(), value,
                                        std::chars_format::scientific, digits - 1)
                              .ptr;
  std::from_chars(text.data(), end, value);
  return value + 0.0;  // adding 0 turns -0 into 0
}

std::vector<double> to_twelve_digits(std::vector<double> values) {
  for (double& value : values) value = to_twelve_digits(value);
  return values;
}

std::vector<std::size_t> twin_points(const Design& design) {
  std::map<std::vector<double>, std::size_t> counts;
  for (const auto& row : design.rows) ++counts[to_twelve_digits(row)];
  std::vector<std::size_t> twins;
  for (std::size_t point = 0; point < design.points(); ++point) {
    if (counts[to_twelve_digits(design.rows[point])] > 1) twins.push_back(point);
  }
  return twins;
}

}  // namespace blinksweep::design
