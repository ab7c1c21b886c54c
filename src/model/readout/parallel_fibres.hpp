#pragma once

#include <array>
#include <cstddef>
#include <cstdint>
#include <vector>

#include "blinksweep/model/layout.hpp"
#include "model/common/aligned_array.hpp"

namespace blinksweep::model {

/// The plastic synapses on the Purkinje cells of several readouts. All of a readout's Purkinje
/// cells see the same olive, so one number serves all of a granule cell's synapses on them. It is
/// the depression, 1 - J / J_0: near J_0, a float J could not hold a step of potentiation.
///
/// A cell's numbers for the different readouts lie side by side, so one spike is one vector's work.
/// A rule changes them through the loops of parallel_fibres-inl.h.
struct ParallelFibres {
  /// As many as fill a cache line.
  static constexpr std::size_t most_readouts = 16;
  using ByReadout = std::array<float, most_readouts>;

  /// The count of readouts is a power of two.
  ParallelFibres(GranuleLayout of, std::size_t side_by_side);

  /// J / J_0 of each granule cell.
  [[nodiscard]] std::vector<float> weights(std::size_t readout) const;

  GranuleLayout layout;
  std::size_t readouts;
  std::size_t block_stride;
  AlignedArray<float> depression;        // [block][slot][readout]
  std::vector<std::uint8_t> cluster_of;  // a slot, in any block
};

}  // namespace blinksweep::model
