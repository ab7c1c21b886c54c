#pragma once

#include <cstddef>
#include <span>
#include <vector>

#include "blinksweep/model/parameters.hpp"

namespace blinksweep::model {

/// The first of the 2 * gr_pc.reach clusters that a Purkinje cell and its basket cell hear.
std::size_t first_cluster_heard(const Parameters& parameters, int purkinje_cell);

/// The ring, cut wherever the window of a Purkinje cell of any of some readouts ends. The windows
/// overlap, so each is the difference of two running totals.
struct RingCuts {
  explicit RingCuts(std::span<const Parameters> readouts);

  /// The number of the first cut at or after a cluster.
  [[nodiscard]] std::size_t cut_from(std::size_t cluster) const;

  struct Window {
    std::size_t first;  // cuts
    std::size_t end;
    bool wraps;
  };

  std::vector<std::size_t> cuts;             // clusters, from 0 to their count
  std::vector<std::vector<Window>> windows;  // by readout and Purkinje cell
};

}  // namespace blinksweep::model
