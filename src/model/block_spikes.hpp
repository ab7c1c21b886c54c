#pragma once

#include <array>
#include <cstddef>
#include <cstdint>

#include "blinksweep/model/layout.hpp"

namespace blinksweep::model {

/// The granule spikes of one block in one step: the cell update writes them, delivery reads them.
struct BlockSpikes {
  std::size_t block = 0;
  RowBits* fired = nullptr;                // for each row of the block
  std::int32_t* cluster_counts = nullptr;  // for each cluster of its tiles

  /// The rows with a spike, tile after tile, so that delivery skips the others without a branch.
  std::uint16_t* active_rows = nullptr;
  std::array<std::size_t, GranuleLayout::tiles_per_block + 1> tile_starts{};  // in active_rows
};

}  // namespace blinksweep::model
