#pragma once

#include <array>
#include <cstddef>
#include <cstdint>
#include <span>
#include <vector>

#include "blinksweep/model/layout.hpp"
#include "model/common/aligned_array.hpp"
#include "model/granular/golgi_excitation.hpp"

namespace blinksweep::model {

/// Parallel fibres that reach the Golgi cells as whole clusters.
///
/// The counts of 16 neighbouring clusters, a byte each, fill the table of a byte shuffle. So in one
/// lookup, each Golgi cell of a row fetches the counts of up to two clusters that it hears there.
/// Counts of more than a byte take a second pass.
class ClusterFibres : public GolgiExcitation {
 public:
  static constexpr std::size_t group_size = 16;

  /// One lookup for each row of a block's Golgi cells.
  struct Round {
    /// For each Golgi cell, two places in the table.
    std::array<std::array<std::uint16_t, row_width>, GranuleLayout::tiles_per_block> picks;
  };
  struct Rounds {
    AlignedArray<Round> rounds;
    std::vector<std::array<std::uint32_t, GranuleLayout::tiles_per_block>> first_clusters;
  };

  ClusterFibres(const Parameters& parameters, Seed seed);
  static double bytes(const Parameters& parameters);

  void send(std::size_t block, std::span<const Slot> cells, const Slot* counts,
            std::size_t side) override;
  void collect(std::size_t block, std::size_t side, float* inputs,
               std::size_t stride) const override;

 private:
  GranuleLayout layout_;
  std::size_t passes_;
  std::vector<Rounds> blocks_;
  std::array<std::array<AlignedArray<std::uint8_t>, sizeof(Slot)>, 2> counts_;  // [side][byte]
};

}  // namespace blinksweep::model
