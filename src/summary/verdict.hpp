#pragma once

#include <span>
#include <string>

#include "blinksweep/summary/summary.hpp"

namespace blinksweep::summary {

/// V is the spread of M over its mean, and measures variety only while that is clearly positive.
bool variety_is_unsound(const PointSummary& point);

/// The paper's claim is about changes of p_c, so no other curve speaks for or against it.
bool tests_the_claim(const Curve& curve);

/// True if V is defined at every point, and takes too few values for r to mean anything.
bool has_too_few_varieties(const Summary& summary, const Curve& curve);

/// The axis's name, or words for several.
std::string along_words(const Curve& curve);

/// Sets the curve's finding and its reason.
void set_finding(const Summary& summary, Curve& curve);

/// "supports" or "contradicts" along p_c, and "rises" or "falls" along anything else.
const char* finding_name(const Curve& curve);

/// What some of the judged curves say together.
std::string answer_of(const Summary& summary, std::span<const Curve> curves);

/// The answer, then its caveats, on one line.
std::string verdict_of(const Summary& summary);

}  // namespace blinksweep::summary
