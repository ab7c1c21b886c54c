#pragma once

#include <functional>
#include <optional>
#include <vector>

#include "blinksweep/design/fit_plan.hpp"

namespace blinksweep::fit {

/// What a function gives for a value: NaN where it is undefined, and empty if it is not known yet.
using Lookup = std::function<std::optional<double>(double)>;

/// The values to try next in search of a zero, or none when it has nothing more to offer. It keeps
/// no state: each call goes through the whole search again, as far as `known` takes it.
std::vector<double> next_toward_root(const design::Varied& varied, const Lookup& known);

}  // namespace blinksweep::fit
