#pragma once

#include <cstddef>
#include <vector>

#include "blinksweep/model/parameters.hpp"

namespace blinksweep::model {

/// The blocks that one thread advances: an arc of the ring.
struct ThreadShare {
  ThreadShare(const Parameters& parameters, std::size_t thread, std::size_t threads);

  std::vector<std::size_t> inner;  // these exchange spikes only with blocks of the same arc
  std::vector<std::size_t> edges;
};

}  // namespace blinksweep::model
