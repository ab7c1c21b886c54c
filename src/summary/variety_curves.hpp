#pragma once

#include "blinksweep/summary/summary.hpp"

/// The correlation of V itself with L_e*, which is the paper's r. V has a pole, so this takes more
/// care than the claim does.
namespace blinksweep::summary {

/// True if V is defined at every point, and takes too few values for r to mean anything.
bool has_too_few_varieties(const Summary& summary, const Curve& curve);

Finding finding_of(const Summary& summary, const Curve& curve);

}  // namespace blinksweep::summary
