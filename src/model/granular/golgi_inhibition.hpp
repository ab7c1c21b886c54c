#pragma once

#include <array>
#include <cstddef>
#include <cstdint>
#include <span>
#include <vector>

#include "blinksweep/model/granular/wiring.hpp"
#include "blinksweep/model/layout.hpp"

namespace blinksweep::model {

/// Carries Golgi spikes to the clusters. Contacts are filed under the block that they reach, so
/// each thread writes only its own clusters.
class GolgiInhibition {
 public:
  GolgiInhibition(GranuleLayout layout, const GolgiContacts& contacts);

  /// Adds the spikes that reach each of a block's clusters. `fired` is padded to whole blocks.
  void collect(std::size_t block, std::span<const RowBits> fired,
               std::span<std::int32_t, GranuleLayout::block_width> counts) const;

 private:
  /// The contacts from one block of Golgi cells to one block of clusters.
  struct Bundle {
    std::size_t source_block = 0;
    std::array<std::uint32_t, GranuleLayout::block_width + 1> starts{};  // by Golgi cell
    std::vector<std::uint8_t> clusters;
  };

  std::vector<std::vector<Bundle>> bundles_;  // by the block reached
};

}  // namespace blinksweep::model
