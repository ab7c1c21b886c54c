#pragma once

#include <cstddef>
#include <cstdint>
#include <memory>
#include <span>
#include <vector>

#include "blinksweep/model/layout.hpp"
#include "blinksweep/model/observer.hpp"
#include "model/common/aligned_array.hpp"

namespace blinksweep::model {

/// Two numbers in one word, so that a vector can list several at once.
struct Listed {
  std::uint32_t word;

  static Listed of(std::size_t value, std::size_t cluster) {
    return {static_cast<std::uint32_t>(value | cluster << 16U)};
  }
  /// A spike's slot in its block, or a cluster's count of spikes.
  [[nodiscard]] std::size_t value() const { return word & 0xFFFFU; }
  /// In its block.
  [[nodiscard]] std::size_t cluster() const { return word >> 16U; }
};

/// The granule spikes of one block in one step.
struct BlockSpikes {
  std::span<const Listed> cells;     // in the order of their slots
  std::span<const Listed> clusters;  // those that fired, in order
};

/// All that passes from the granular layer to its readouts. The layer fills it a stretch of steps
/// ahead, and they then read that stretch. Masks are kept longer, for the window of plasticity.
class SpikeBuffer {
 public:
  /// Kernels may read or write this many entries past the end of a list or of a block's rows.
  static constexpr std::size_t slack = 64;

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

  [[nodiscard]] const RowBits* granule_rows(std::size_t block, std::size_t in_ring) const {
    return &granule_rows_[block * block_stride_ + in_ring * layout_.rows_in(0)];
  }
  RowBits* granule_rows(std::size_t block, std::size_t in_ring) {
    return &granule_rows_[block * block_stride_ + in_ring * layout_.rows_in(0)];
  }
  /// A bit for each Golgi cell, padded to whole blocks.
  std::span<RowBits> golgi_rows(std::size_t in_ring) {
    return std::span(golgi_rows_).subspan(in_ring * golgi_stride_, golgi_stride_);
  }

  [[nodiscard]] BlockSpikes spikes(std::size_t block, const Step& step) const {
    const Lists& lists = lists_[block];
    const Start* start = &lists.starts[step.in_stretch];
    return {{&lists.entries[start->cells], &lists.entries[start->clusters]},
            {&lists.entries[start->clusters], &lists.entries[start[1].cells]}};
  }

  /// Lists and counts the spikes of a block, once its rows are written. Steps come in order.
  BlockSpikes list_spikes(std::size_t block, const Step& step);

  [[nodiscard]] GranularReport report(const Step& step) const;

 private:
  struct Start {
    std::uint32_t cells = 0;
    std::uint32_t clusters = 0;
  };
  struct Lists {
    std::unique_ptr<Listed[]> entries;  // room for every cell to fire; only what is used is touched
    AlignedArray<Start> starts;         // by step of the stretch, and its end
  };

  GranuleLayout layout_;
  std::size_t ring_steps_;
  std::size_t block_stride_;  // each block's masks are in one piece, apart from other threads'
  std::size_t golgi_stride_;
  AlignedArray<RowBits> granule_rows_;
  AlignedArray<RowBits> golgi_rows_;
  AlignedArray<std::uint16_t> cluster_counts_;  // [step of the stretch][cluster]
  std::vector<Listed> first_in_byte_;           // for each byte of a block's masks
  std::vector<Lists> lists_;                    // by block
};

}  // namespace blinksweep::model
