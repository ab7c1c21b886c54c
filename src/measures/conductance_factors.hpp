#pragma once

#include <vector>

#include "blinksweep/model/parameters.hpp"

namespace blinksweep::measures {

/// Eq. 30 is mossy * (transient + sustained rate) - golgi * (rates summed over the contacts).
struct ConductanceFactors {
  explicit ConductanceFactors(const model::Parameters& parameters);

  /// The first term, for each step of a trial [nS Hz].
  std::vector<double> mossy_term;
  double golgi = 0;  // [nS]
};

}  // namespace blinksweep::measures
