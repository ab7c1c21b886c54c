#pragma once

#include <array>
#include <cstddef>
#include <cstdint>
#include <span>

#include "blinksweep/model/layout.hpp"
#include "blinksweep/model/moment.hpp"
#include "model/readout/ring_cuts.hpp"

namespace blinksweep::model {

/// A draft works on chunks of this many steps, which fill a vector.
inline constexpr std::size_t chunk_length = row_width;
static_assert(trial_length % chunk_length == 0, "a trial's changes of weight end with it");

/// One number for each step of a chunk.
struct alignas(64) ByStep : std::array<float, chunk_length> {};

/// The spike counts of each cluster in the steps of a chunk, and the sums that readouts take over
/// them. Every sum has a fixed order, so all processors give the same bits.
struct CountChunk {
  /// A count is one byte, and a second plane holds the high bytes of clusters that need them.
  static std::size_t planes_for(GranuleLayout layout) { return layout.cluster_size > 255 ? 2 : 1; }
  static std::size_t words_for(GranuleLayout layout) {
    return planes_for(layout) * layout.tiles() * row_width * chunk_length / sizeof(std::uint32_t);
  }

  const std::uint32_t* words;  // bytes, as [plane][cluster][step]
  std::size_t clusters;        // padded to whole rows
  std::size_t planes;

  /// For each cluster, adds the sum over the steps of count times factor to `sums`.
  void add_over_steps(const ByStep& factors, float* sums) const;

  /// One set of weights by cluster, and where its running totals round the ring go.
  struct RingSum {
    const float* weights;
    ByStep* totals;  // [cut] of count times weight
  };
  /// Several sets in one call share the work of reading the counts.
  void sum_over_clusters(std::span<const std::size_t> cuts, std::span<const RingSum> sums) const;
};

/// Turns running totals into the sum over each window, as [step][window]. A step has `stride`
/// floats, which are whole rows.
void sum_windows(std::span<const RingCuts::Window> windows, std::span<const ByStep> totals,
                 std::size_t stride, float* sums);

}  // namespace blinksweep::model
