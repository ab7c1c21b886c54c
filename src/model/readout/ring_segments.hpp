#pragma once

#include <algorithm>
#include <cstddef>
#include <cstdint>
#include <span>
#include <vector>

#include "blinksweep/model/layout.hpp"
#include "blinksweep/model/parameters.hpp"
#include "model/common/aligned_array.hpp"
#include "model/readout/ring_cuts.hpp"

namespace blinksweep::model {

/// The parallel-fibre spikes of some clusters in one step.
struct FibreVolley {
  /// Depressions are summed across clusters as whole multiples of this, so order cannot matter.
  static constexpr float depression_unit = 0x1p-20F;

  std::int64_t spikes = 0;
  double depression = 0;  // a whole number of units

  /// The sum of 1 - J / J_0 over the spikes.
  [[nodiscard]] double lost_weight() const { return depression * depression_unit; }
  /// The sum of J / J_0.
  [[nodiscard]] double weight() const {
    return std::max(0.0, static_cast<double>(spikes) - lost_weight());
  }
};

/// What each Purkinje cell's window of clusters sent in one step, padded to whole rows.
struct WindowSums {
  explicit WindowSums(const Parameters& parameters)
      : weight(rows_for(static_cast<std::size_t>(parameters.ring.purkinje_cells)) * row_width),
        spikes(weight.size()) {}

  std::vector<float> weight, spikes;
};

/// One step's running totals at the cuts of some readouts.
class RingSegments {
 public:
  explicit RingSegments(std::span<const Parameters> readouts);

  /// The clusters of a block from `first` up to `end`, which no cut divides.
  struct Piece {
    std::uint16_t first;
    std::uint16_t end;
    std::uint32_t cut;  // that ends it, or 0 if only the block does
  };
  /// Where the running totals of a step go.
  struct Totals {
    const Piece* pieces;   // block by block, up to whole blocks
    std::int64_t* spikes;  // [cut]
    double* depression;    // [cut][readout]
  };
  Totals totals() { return {pieces_.data(), spikes_.data(), depression_.data()}; }

  /// Fills `sums` for a readout, and returns the sum over the ring.
  FibreVolley sum_windows(std::size_t readout, WindowSums& sums) const;

 private:
  RingCuts ring_;
  std::vector<Piece> pieces_;
  AlignedArray<std::int64_t> spikes_;
  AlignedArray<double> depression_;
};

}  // namespace blinksweep::model
