// Counts and lists a block's spikes from inside the loop that advances its cells. That loop waits
// on the vector units, so work in the integer units is nearly free there.

#if defined(BLINKSWEEP_SPIKE_TALLY_INL_H) == defined(HWY_TARGET_TOGGLE)
#ifdef BLINKSWEEP_SPIKE_TALLY_INL_H
#undef BLINKSWEEP_SPIKE_TALLY_INL_H
#else
#define BLINKSWEEP_SPIKE_TALLY_INL_H
#endif

#include <algorithm>
#include <array>
#include <cstddef>
#include <cstdint>
#include <span>

#include "model/common/simd-inl.h"
#include "model/common/spike_buffer.hpp"

HWY_BEFORE_NAMESPACE();
namespace blinksweep::model::HWY_NAMESPACE {

/// Follows the masks, SpikeBuffer::leading_rows behind the update, where their bits are long
/// known. Nothing branches on a spike, for that would be mispredicted.
class SpikeTally {
 public:
  /// The bytes of the masks that hold spikes, each with its first slot in the upper half.
  using Notes = std::array<std::uint32_t, (UINT16_MAX + 1) / 8>;

  HWY_INLINE SpikeTally(const SpikeBuffer::SpikeOutput& output, std::size_t cluster_size,
                        Notes& notes)
      : output_(output), cluster_size_(cluster_size), notes_(notes.data()) {
    for (std::size_t first = 0; first < GranuleLayout::block_width; first += short_lanes) {
      hn::Store(hn::Zero(shorts), shorts, output.counts + first);
    }
  }

  /// Calls `update(row)` for each row up to `end`, which writes that row's mask.
  template <class Update>
  HWY_INLINE void alongside(std::size_t end, Update update) {
    while (row_ < end) {
      // A tile's counts are kept as the bytes of two words.
      std::array<std::uint64_t, 2> counts{};
      for (const std::size_t stop = std::min({end, tile_end_, row_ + UINT8_MAX}); row_ < stop;
           ++row_) {
        update(row_);
        const auto* const bytes =
            reinterpret_cast<const std::uint8_t*>(output_.rows + row_ - SpikeBuffer::leading_rows);
        const auto first =
            static_cast<std::uint32_t>((row_ - SpikeBuffer::leading_rows) * row_width);
        HWY_UNROLL(2)
        for (std::uint32_t half = 0; half < 2; ++half) {
          const std::uint32_t byte = bytes[half];
          counts[half] += bits_as_bytes[byte];
          notes_[noted_] = ((first + half * 8) << 16U) + byte;
          noted_ += byte != 0 ? 1 : 0;
        }
      }
      add_counts(counts);
    }
  }

  /// Catches up, and lists the cells that fired.
  HWY_INLINE std::span<const Slot> finish() {
    alongside(row_ + SpikeBuffer::leading_rows, [](std::size_t /*row*/) HWY_ATTR {});
    std::fill_n(notes_ + noted_, 8, 0);
    Slot* end = output_.cells;
    in_fours(std::span<const std::uint32_t>(notes_, noted_), [&](const auto& notes) HWY_ATTR {
      HWY_UNROLL(4)
      for (const std::size_t note : notes) {
        const std::size_t byte = note & 0xFFU;
        const auto first = hn::Set(eight, static_cast<Slot>(note >> 16U));
        for (std::size_t part = 0; part < 8; part += hn::MaxLanes(eight)) {
          hn::StoreU(hn::Add(first, hn::Load(eight, &positions[byte][part])), eight, end + part);
        }
        end += hwy::PopCount(byte);
      }
    });
    return output_.close(end);
  }

 private:
  HWY_INLINE void add_counts(const std::array<std::uint64_t, 2> counts) {
    const hn::Rebind<std::uint8_t, decltype(eight)> bytes;
    for (std::size_t first = 0; first < row_width; first += hn::MaxLanes(eight)) {
      const auto more = hn::LoadU(bytes, reinterpret_cast<const std::uint8_t*>(&counts) + first);
      Slot* const sums = output_.counts + first;
      hn::Store(hn::Add(hn::Load(eight, sums), hn::PromoteTo(eight, more)), eight, sums);
    }
    if (row_ < tile_end_) return;
    tile_end_ += cluster_size_;
    output_.counts += row_width;
  }

  static constexpr hn::CappedTag<Slot, 8> eight{};

  static constexpr auto bits_as_bytes = [] {
    std::array<std::uint64_t, 256> table{};
    for (std::size_t i = 0; i < 8 * table.size(); ++i) {
      table[i / 8] |= std::uint64_t{i / 8 >> i % 8 & 1U} << i % 8 * 8;
    }
    return table;
  }();

  /// For each byte, the positions of its set bits.
  alignas(cache_line) static constexpr auto positions = [] {
    std::array<std::array<Slot, 8>, 256> table{};
    for (std::size_t byte = 0; byte < table.size(); ++byte) {
      for (Slot bit = 0, found = 0; bit < 8; ++bit) {
        if ((byte >> bit & 1U) != 0) table[byte][found++] = bit;
      }
    }
    return table;
  }();

  SpikeBuffer::SpikeOutput output_;  // its counts move on with the tile
  std::size_t cluster_size_;
  std::uint32_t* notes_;
  std::size_t noted_ = 0;
  std::size_t row_ = 0;
  std::size_t tile_end_ = SpikeBuffer::leading_rows + cluster_size_;
};

}  // namespace blinksweep::model::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#endif
