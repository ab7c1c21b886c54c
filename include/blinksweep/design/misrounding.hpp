#pragma once

#include <string>
#include <vector>

#include "blinksweep/design/design.hpp"

/// Earlier releases rounded exactly, so that floor(100 * 0.29) gave 28. A point that was simulated
/// with such a value is "misrounded". Its file keeps the value, which its results belong to.
namespace blinksweep::design {

/// For the reader of a results file. Empty if no point is misrounded.
std::string misrounding_warning(const Design& design);

/// `other`, with the derived values of `held` wherever that has the same point misrounded.
Design with_misrounded_values_of(const Design& held, Design other);

/// Names a point that is misrounded in one design and right in the other, if there is one.
std::vector<std::string> misrounding_differences(const Design& held, const Design& other);

}  // namespace blinksweep::design
