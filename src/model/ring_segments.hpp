#pragma once

#include <cstddef>
#include <cstdint>
#include <span>
#include <vector>

#include "blinksweep/model/layout.hpp"
#include "blinksweep/model/parameters.hpp"

namespace blinksweep::model {

/// The parallel-fibre spikes of some clusters in one step.
struct FibreVolley {
  std::int64_t spikes = 0;
  std::int64_t depression = 0;  // in ParallelFibres::depression_unit

  /// The sum of J / J_0 over the spikes.
  [[nodiscard]] double weight() const;
  /// The sum of 1 - J / J_0.
  [[nodiscard]] double lost_weight() const;

  friend FibreVolley operator+(FibreVolley a, FibreVolley b) {
    return {a.spikes + b.spikes, a.depression + b.depression};
  }
  friend FibreVolley operator-(FibreVolley a, FibreVolley b) {
    return {a.spikes - b.spikes, a.depression - b.depression};
  }
};

/// The ring, cut wherever a block or a Purkinje cell's window ends. The windows overlap, so each
/// segment is summed once, and a window is the difference of two running totals.
class RingSegments {
 public:
  explicit RingSegments(const Parameters& parameters);

  [[nodiscard]] std::size_t size() const { return cuts_.size() - 1; }

  /// Fills the block's entries of `segments` from its clusters' counts and depressions.
  void sum_block(std::size_t block, const std::int32_t* counts, const std::int32_t* depressions,
                 std::span<FibreVolley> segments) const;

  /// Fills `heard` for each Purkinje cell, and returns the sum over the ring.
  FibreVolley sum_windows(std::span<const FibreVolley> segments, std::span<FibreVolley> heard);

 private:
  struct Window {
    std::size_t first;  // cuts
    std::size_t end;
    bool wraps;
  };

  std::vector<std::size_t> cuts_;        // clusters, from 0 to the ring's size
  std::vector<std::size_t> block_cuts_;  // the cut at which each block starts, and the last one
  std::vector<Window> windows_;
  std::vector<FibreVolley> totals_;  // up to each cut
};

}  // namespace blinksweep::model
