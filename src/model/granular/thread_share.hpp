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

/// Where each block starts in an array of floats that has `block_size` for each, and where the
/// array ends. Unused room follows each thread's part. A processor's prefetcher runs on past the
/// end of what a thread reads, and would take the next thread's lines from it at every step:
/// between distant cores, that costs most of what a second thread gains.
std::vector<std::size_t> block_starts(std::size_t blocks, std::size_t block_size,
                                      std::size_t threads);

}  // namespace blinksweep::model
