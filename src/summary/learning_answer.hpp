#pragma once

#include <span>
#include <string>

#include "blinksweep/summary/summary.hpp"

namespace blinksweep::summary {

/// Whether the points of some curve differ in granule variety, so that r can answer for the sweep.
bool compares_varieties(const Summary& summary);

/// The answer of a sweep that does not: what it varies, and what that does to learning on
/// some of its curves.
std::string learning_answer(const Summary& summary, std::span<const PooledCurve> curves);

}  // namespace blinksweep::summary
