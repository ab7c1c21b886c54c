#pragma once

#include <cstddef>
#include <vector>

#include "blinksweep/design/design.hpp"

/// Values that agree to 12 digits count as one: 0.1 + 0.2 is the 0.3 that one types.
namespace blinksweep::design {

double to_digits(double value, int digits);
inline double to_twelve_digits(double value) { return to_digits(value, 12); }
std::vector<double> to_twelve_digits(std::vector<double> values);

inline bool agree(double a, double b) { return to_twelve_digits(a) == to_twelve_digits(b); }

/// The points that agree with another. Only a file from before this rule can have any.
std::vector<std::size_t> twin_points(const Design& design);

}  // namespace blinksweep::design
