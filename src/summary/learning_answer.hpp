#pragma once

#include <string>

#include "blinksweep/summary/summary.hpp"

namespace blinksweep::summary {

/// Whether the points of some curve differ in granule variety, so that r can answer for the sweep.
bool compares_varieties(const Summary& summary);

/// The answer of a sweep that does not: what it varies, and what that does to learning.
std::string learning_answer(const Summary& summary);

}  // namespace blinksweep::summary
