#pragma once

#include <algorithm>
#include <cstddef>
#include <cstdint>
#include <memory>
#include <span>
#include <vector>

#include "blinksweep/model/layout.hpp"
#include "blinksweep/model/observer.hpp"
#include "model/common/aligned_array.hpp"

namespace blinksweep::model {

/// A granule cell's slot in its block, or a count of cells there. A block has at most 64,000.
using Slot = std::uint16_t;

/// All that passes from the granular layer to its readouts. The layer fills it a stretch of steps
/// ahead, and they then read that stretch. Masks are kept longer, for the window of plasticity.
class SpikeBuffer {
 public:
  /// Kernels may read or write this many entries past the end of a list or of a block's rows.
  static constexpr std::size_t slack = 64;
  /// This many spare slots stay after each list of cells. A readout reads that far ahead, while
  /// another thread may be writing the next step's list.
  static constexpr std::size_t padding = 8;
  /// This many rows of zeros come before a block's rows.
  static constexpr std::size_t leading_rows = 8;

  /// `history` is how many steps before a stretch must keep their masks.
  SpikeBuffer(GranuleLayout layout, std::size_t history);

  /// The most steps in a stretch: about a millisecond's work.
  static std::size_t stretch_for(GranuleLayout layout);
  /// An upper estimate of its memory.
  static double bytes(GranuleLayout layout, std::size_t history);

  /// Where one step of the present stretch is kept.
  struct Step {
    std::int64_t number = 0;
    Moment moment;
    std::size_t in_stretch = 0;
    std::size_t in_ring = 0;
  };
  [[nodiscard]] Step step(std::int64_t first, std::size_t in_stretch, Moment moment) const {
    const std::int64_t number = first + static_cast<std::int64_t>(in_stretch);
    return {number, moment, in_stretch, static_cast<std::size_t>(number) % ring_steps_};
  }
  /// The place in the ring of the step before.
  [[nodiscard]] std::size_t before(std::size_t in_ring) const {
    return (in_ring == 0 ? ring_steps_ : in_ring) - 1;
  }

  [[nodiscard]] const GranuleLayout& layout() const { return layout_; }

  /// Where one block's spikes of one step go, in three forms. Steps come in order.
  struct SpikeOutput {
    RowBits* rows;
    Slot* counts;  // for each of a whole block's clusters
    Slot* cells;   // those that fired, in order
    Slot** next_cells;
    Slot spare;

    /// Ends the list of cells.
    std::span<const Slot> close(Slot* end) const {
      std::fill_n(end, padding, spare);
      *next_cells = end + padding;
      return {cells, end};
    }
  };
  SpikeOutput output(std::size_t block, const Step& step) {
    Slot** const start = &list_starts_[block * starts_stride_ + step.in_stretch];
    return {&granule_rows_[rows_at(block, step.in_ring)], &cluster_counts_[counts_at(block, step)],
            *start, start + 1, spare_};
  }
  /// A slot past those of every block, where a loop that overruns its list does no harm.
  static Slot spare_slot(GranuleLayout layout) { return static_cast<Slot>(layout.slots_in(0)); }
  /// What a block's state must have room for, in whole rows.
  static std::size_t slots_with_spare(GranuleLayout layout) {
    return spare_slot(layout) + row_width;
  }

  [[nodiscard]] const RowBits* granule_rows(std::size_t block, std::size_t in_ring) const {
    return &granule_rows_[rows_at(block, in_ring)];
  }
  [[nodiscard]] std::span<const Slot> cells(std::size_t block, const Step& step) const {
    Slot* const* const start = &list_starts_[block * starts_stride_ + step.in_stretch];
    return {start[0], start[1] - padding};
  }
  /// Those of later blocks follow.
  [[nodiscard]] const Slot* counts(std::size_t block, const Step& step) const {
    return &cluster_counts_[counts_at(block, step)];
  }
  /// A bit for each Golgi cell, padded to whole blocks.
  std::span<RowBits> golgi_rows(std::size_t in_ring) {
    return std::span(golgi_rows_).subspan(in_ring * golgi_stride_, golgi_stride_);
  }

  [[nodiscard]] GranularReport report(const Step& step) const;

 private:
  [[nodiscard]] std::size_t rows_at(std::size_t block, std::size_t in_ring) const {
    return block * block_stride_ + in_ring * step_stride_ + leading_rows;
  }
  [[nodiscard]] std::size_t counts_at(std::size_t block, const Step& step) const {
    return step.in_stretch * counts_stride_ + block * GranuleLayout::block_width;
  }

  GranuleLayout layout_;
  Slot spare_;
  std::size_t ring_steps_;
  std::size_t step_stride_;
  std::size_t block_stride_;  // each block's masks are in one piece, apart from other threads'
  std::size_t golgi_stride_;
  std::size_t counts_stride_;
  std::size_t starts_stride_;
  AlignedArray<RowBits> granule_rows_;
  AlignedArray<RowBits> golgi_rows_;
  AlignedArray<Slot> cluster_counts_;           // [step of the stretch][cluster]
  std::vector<std::unique_ptr<Slot[]>> lists_;  // by block; only what is used is ever touched
  AlignedArray<Slot*> list_starts_;             // [block][step of the stretch, and its end]
};

}  // namespace blinksweep::model
