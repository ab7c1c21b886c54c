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

/// Unused room after each thread's part of an array of 4-byte values. A processor's prefetcher runs
/// on past the end of what a thread reads, and would take the next thread's lines from it at every
/// step: between distant cores, that costs most of what a second thread gains.
class ThreadGaps {
 public:
  ThreadGaps(std::size_t blocks, std::size_t threads);

  [[nodiscard]] std::size_t before(std::size_t block) const { return before_[block]; }
  [[nodiscard]] std::size_t total() const { return before_.back(); }

 private:
  std::vector<std::size_t> before_;  // for each block, and for the end
};

}  // namespace blinksweep::model
