#pragma once

#include <cstddef>
#include <vector>

#include "blinksweep/model/layout.hpp"
#include "model/common/aligned_array.hpp"

namespace blinksweep::model {

/// A draft's plastic synapses on one readout's Purkinje cells: the mean J / J_0 of each cluster.
/// Its arrays are padded to whole rows.
struct ClusterWeights {
  explicit ClusterWeights(GranuleLayout of)
      : layout(of), precise(layout.tiles() * row_width, 1), rounded(precise.size(), 1) {}

  /// J / J_0 of each granule cell.
  [[nodiscard]] std::vector<float> by_cell() const {
    std::vector<float> all(layout.cells());
    for (std::size_t cell = 0; cell < all.size(); ++cell)
      all[cell] = rounded[cell / layout.cluster_size];
    return all;
  }

  GranuleLayout layout;
  AlignedArray<double> precise;  // one spike's share of a mean is below a float's last digit
  AlignedArray<float> rounded;   // what the spikes carry
};

/// What the fibres of each cluster did over some steps, as far as learning is concerned.
struct ClusterSpikes {
  const float* potentiating;  // spikes that count for LTP
  const float* window_sum;    // of W over new pairs of fibre and olive spikes; null if none
  int olive_spikes = 0;
};

}  // namespace blinksweep::model
