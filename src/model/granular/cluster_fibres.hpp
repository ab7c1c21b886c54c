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
/// The counts of eight neighbouring clusters fill the table of a byte shuffle. So in one lookup,
/// each Golgi cell of a row fetches the count of a cluster that it hears in that group, if any.
class ClusterFibres : public GolgiExcitation {
 public:
  static constexpr std::size_t group_size = 8;

  /// One lookup for each row of a block's Golgi cells.
  struct Round {
    /// For each Golgi cell, the two bytes of the table to take.
    std::array<std::array<Slot, row_width>, GranuleLayout::tiles_per_block> picks;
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
  std::size_t rounds_without_overflow_;
  std::vector<Rounds> blocks_;
  std::array<AlignedArray<Slot>, 2> counts_;
};

}  // namespace blinksweep::model
