#pragma once

#include <cstddef>
#include <cstdint>
#include <span>
#include <vector>

#include "blinksweep/model/layout.hpp"
#include "blinksweep/model/observer.hpp"
#include "blinksweep/model/plasticity.hpp"
#include "model/aligned_array.hpp"
#include "model/block_spikes.hpp"
#include "model/thread_share.hpp"

namespace blinksweep::model {

/// The plastic synapses on the Purkinje cells, and the recent granule spikes that the rule needs.
/// All Purkinje cells see the same olive, so one number serves all of a granule cell's synapses.
/// It is the depression, 1 - J / J_0: near J_0, a float J could not hold a step of potentiation.
class ParallelFibres {
 public:
  /// Depressions are summed across clusters as whole multiples of this, so order cannot matter.
  static constexpr float depression_unit = 0x1p-20F;

  ParallelFibres(GranuleLayout layout, std::vector<float> recent_rates, ThreadGaps gaps);

  /// A block's spikes in one step. They outlast the LTD window, and at least the next step. Each
  /// block's history is in one piece, so that no two threads write near each other.
  std::span<RowBits> fired(std::size_t block, std::int64_t step) {
    const auto index =
        static_cast<std::size_t>(step + history_steps_) % static_cast<std::size_t>(history_steps_);
    return std::span(history_).subspan(block * block_stride_ + index * layout_.rows_in(0),
                                       layout_.rows_in(block));
  }

  GranuleSpikes all_fired(std::int64_t step) {
    return {layout_, fired(0, step).data(), block_stride_};
  }

  /// The history is too long to stay in the cache, so a block's rows are fetched before it writes.
  void prefetch_fired(std::size_t block, std::int64_t step) {
    constexpr std::size_t line = cache_line / sizeof(RowBits);
    const std::span<const RowBits> rows = fired(block, step);
    for (std::size_t row = 0; row < rows.size() + line; row += line) {
      __builtin_prefetch(rows.data() + row, 1);
    }
  }

  /// Writes each cluster's count of spikes and the depression that they carry, then changes the
  /// fibres that fired.
  void transmit(const BlockSpikes& spikes, PlasticityAction action, std::int32_t* depressions);

  /// Depresses a block's fibres for their spikes up to `step`. Returns the sum of the changes of
  /// J / J_0. `scratch` has a float for each slot of the block.
  double depress_recent(std::size_t block, std::int64_t step, float* scratch);

  [[nodiscard]] std::vector<float> weights() const;

 private:
  float* depression_of(std::size_t block) {
    return &depression_[layout_.first_row(block) * row_width + gaps_.before(block)];
  }

  GranuleLayout layout_;
  ThreadGaps gaps_;
  std::vector<float> recent_rates_;
  std::int64_t history_steps_;
  std::size_t block_stride_;
  AlignedArray<RowBits> history_;
  AlignedArray<float> depression_;
};

}  // namespace blinksweep::model
