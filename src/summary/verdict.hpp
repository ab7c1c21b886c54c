#pragma once

#include <span>
#include <string>

#include "blinksweep/summary/summary.hpp"

/// The claim in words.
namespace blinksweep::summary {

/// The paper's claim is about changes of p_c, so no other curve speaks for or against it.
inline bool tests_the_claim(const std::string& along) { return along == "p_c"; }

/// The axis's name, or words for several.
std::string along_words(const std::string& along);

/// How tables name a measure of a point.
std::string symbol_of(const std::string& measure);

/// "supports" or "contradicts" along p_c, and "rises" or "falls" along anything else.
const char* finding_name(Finding finding, const std::string& along);

/// Why a curve has no r.
std::string why_undefined(const Summary& summary, const PooledCurve& curve);

/// What some of the claim's curves say together.
std::string answer_along(const Summary& summary, std::span<const PooledCurve> curves);
/// What the members say at each setting. Empty unless some setting has several.
std::string answer_across(const Summary& summary);

/// The answer, then its caveats, on one line.
std::string verdict_of(const Summary& summary);

}  // namespace blinksweep::summary
