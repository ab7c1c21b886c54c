#pragma once

#include <cstddef>
#include <cstdint>

#include "blinksweep/model/layout.hpp"

namespace blinksweep::model {

/// Delivery scans this many rows at once, so it may read as many past the last one.
inline constexpr std::size_t rows_per_scan = 64;

/// The granule spikes of one block in one step.
struct BlockSpikes {
  std::size_t block = 0;
  std::size_t tiles = 0;
  std::size_t cluster_size = 0;
  RowBits* fired = nullptr;                // for each row of the block
  std::int32_t* cluster_counts = nullptr;  // for each cluster of its tiles
};

}  // namespace blinksweep::model
