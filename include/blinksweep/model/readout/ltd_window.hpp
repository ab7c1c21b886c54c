#pragma once

#include <cstddef>

#include "blinksweep/model/parameters.hpp"

namespace blinksweep::model {

/// W of Eq. 15, for a climbing-fibre spike `lag` ms after the parallel fibre's.
double ltd_window(const Plasticity& plasticity, double lag);

/// The whole lags at which W is positive. Empty when first > last.
struct LagRange {
  int first = 0;
  int last = -1;
};
LagRange depressing_lags(const Plasticity& plasticity);

/// How many steps an olive spike looks back at the granule cells' spikes.
std::size_t window_history(const Plasticity& plasticity);

}  // namespace blinksweep::model
