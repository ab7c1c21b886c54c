#pragma once

#include <algorithm>
#include <cstddef>
#include <cstdint>
#include <span>
#include <vector>

#include "blinksweep/model/parameters.hpp"
#include "model/common/aligned_array.hpp"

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

/// The first of the 2 * gr_pc.reach clusters that a Purkinje cell and its basket cell hear.
std::size_t first_cluster_heard(const Parameters& parameters, int purkinje_cell);

/// The ring, cut wherever the window of a Purkinje cell of any of some readouts ends. The windows
/// overlap, so each is the difference of two running totals.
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

  /// Fills `volleys` for each of a readout's Purkinje cells, and returns the sum over the ring.
  FibreVolley sum_windows(std::size_t readout, std::span<FibreVolley> volleys) const;

 private:
  struct Window {
    std::size_t first;  // cuts
    std::size_t end;
    bool wraps;
  };

  std::vector<std::vector<Window>> windows_;  // by readout
  std::vector<Piece> pieces_;
  AlignedArray<std::int64_t> spikes_;
  AlignedArray<double> depression_;
};

}  // namespace blinksweep::model
