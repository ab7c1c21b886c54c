#include "model/common/spike_buffer.hpp"

#include <algorithm>
#include <array>

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "model/common/spike_buffer.cpp"
#include <hwy/foreach_target.h>

#include "model/common/simd-inl.h"

HWY_BEFORE_NAMESPACE();
namespace blinksweep::model::HWY_NAMESPACE {

/// For each byte, the positions of its set bits, in both halves of a word.
alignas(cache_line) constexpr auto bit_positions = [] {
  std::array<std::array<std::uint32_t, 8>, 256> table{};
  for (std::size_t byte = 0; byte < table.size(); ++byte) {
    for (std::uint32_t bit = 0, found = 0; bit < 8; ++bit) {
      if ((byte >> bit & 1U) != 0) table[byte][found++] = bit * 0x10001;
    }
  }
  return table;
}();

/// Appends `first` plus the position of each set bit. It always writes eight entries and moves on
/// by as many as count, since a branch for each bit would be mispredicted.
HWY_INLINE Listed* append_bits(std::uint8_t byte, Listed first, Listed* end) {
  const hn::CappedTag<std::uint32_t, 8> words;
  const auto start = hn::Set(words, first.word);
  for (std::size_t part = 0; part < 8; part += hn::MaxLanes(words)) {
    const auto entries = hn::Add(start, hn::Load(words, &bit_positions[byte][part]));
    hn::StoreU(entries, words, &end[part].word);
  }
  return end + hwy::PopCount(byte);
}

/// Appends the index of each value that is not zero, in both halves of an entry.
template <class Value>
HWY_INLINE Listed* append_nonzero(const Value* values, std::size_t count, Listed* end) {
  constexpr std::size_t at_once = 32;
  const hn::CappedTag<Value, at_once> tag;
  for (std::size_t first = 0; first < count; first += at_once) {
    std::uint32_t bits = 0;
    for (std::size_t part = 0; part < at_once; part += hn::MaxLanes(tag)) {
      bits |= bits_of(tag, hn::Eq(hn::LoadU(tag, values + first + part), hn::Zero(tag))) << part;
    }
    bits = ~bits & (UINT32_MAX >> (at_once - std::min(at_once, count - first)));
    HWY_UNROLL(4)
    for (std::size_t bit = 0; bit < at_once; bit += 8) {
      end = append_bits(static_cast<std::uint8_t>(bits >> bit),
                        Listed::of(first + bit, first + bit), end);
    }
  }
  return end;
}

/// Writes the cells that fired and then their clusters, from `entries` on.
BlockSpikes list_block(std::span<const RowBits> rows, const Listed* first_in_byte, Listed* entries,
                       std::uint16_t* counts) {
  constexpr std::size_t bytes_at_once = 512;
  const auto* const bytes = reinterpret_cast<const std::uint8_t*>(rows.data());
  std::array<Listed, bytes_at_once + 8> busy;
  Listed* end = entries;
  for (std::size_t first = 0; first < rows.size_bytes(); first += bytes_at_once) {
    const std::size_t count = std::min(bytes_at_once, rows.size_bytes() - first);
    Listed* const busy_end = append_nonzero(bytes + first, count, busy.data());
    append_bits(0, {}, busy_end);  // zeros to look ahead at
    look_ahead(
        std::span<const Listed>(busy.data(), busy_end),
        [&](Listed byte)
            HWY_ATTR { return Listed::of(first + byte.value(), bytes[first + byte.value()]); },
        [&](Listed byte) HWY_ATTR {
          end = append_bits(static_cast<std::uint8_t>(byte.cluster()), first_in_byte[byte.value()],
                            end);
        });
  }

  const std::span<const Listed> cells(entries, end);
  for (std::size_t first = 0; first < GranuleLayout::block_width; first += short_lanes) {
    hn::Store(hn::Zero(shorts), shorts, counts + first);
  }
  look_ahead(cells, [&](Listed cell) HWY_ATTR { ++counts[cell.cluster()]; });
  const std::span clusters(end, append_nonzero(counts, GranuleLayout::block_width, end));
  for (Listed& cluster : clusters)
    cluster = Listed::of(counts[cluster.cluster()], cluster.cluster());
  append_bits(0, {}, end + clusters.size());
  return {cells, clusters};
}

}  // namespace blinksweep::model::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace blinksweep::model {
namespace {

HWY_EXPORT(list_block);

constexpr std::size_t block_width = GranuleLayout::block_width;

std::size_t most_entries(GranuleLayout layout, std::size_t block) {
  return SpikeBuffer::stretch_for(layout) * (layout.slots_in(block) + block_width) +
         SpikeBuffer::slack;
}

}  // namespace

std::size_t SpikeBuffer::stretch_for(GranuleLayout layout) {
  constexpr std::size_t cell_steps = 3'300'000;
  return 2 * std::clamp<std::size_t>(cell_steps / 2 / layout.slots(), 1, 64);
}

double SpikeBuffer::bytes(GranuleLayout layout, std::size_t history) {
  const std::size_t stretch = stretch_for(layout);
  const std::size_t rows =
      (history + stretch + 1) * (layout.rows_in(0) + GranuleLayout::tiles_per_block);
  const std::size_t per_block = (rows + slack + stretch * block_width) * sizeof(RowBits) +
                                most_entries(layout, 0) * sizeof(Listed);
  return static_cast<double>(per_block * layout.blocks());
}

SpikeBuffer::SpikeBuffer(GranuleLayout layout, std::size_t history)
    : layout_(layout),
      ring_steps_(history + stretch_for(layout) + 1),
      block_stride_(ring_steps_ * layout.rows_in(0) + slack),
      golgi_stride_(layout.blocks() * GranuleLayout::tiles_per_block),
      granule_rows_(layout.blocks() * block_stride_),
      golgi_rows_(ring_steps_ * golgi_stride_),
      cluster_counts_(stretch_for(layout) * layout.blocks() * block_width) {
  for (std::size_t slot = 0; slot < layout.slots_in(0); slot += 8) {
    first_in_byte_.push_back(Listed::of(slot, layout.cell_at(slot) / layout.cluster_size));
  }
  for (std::size_t block = 0; block < layout.blocks(); ++block) {
    lists_.push_back({std::make_unique_for_overwrite<Listed[]>(most_entries(layout, block)),
                      AlignedArray<Start>(stretch_for(layout) + 1)});
  }
}

BlockSpikes SpikeBuffer::list_spikes(std::size_t block, const Step& step) {
  Lists& lists = lists_[block];
  Start* const start = &lists.starts[step.in_stretch];
  const auto kernel = HWY_DYNAMIC_DISPATCH(list_block);
  const BlockSpikes listed =
      kernel({granule_rows(block, step.in_ring), layout_.rows_in(block)}, first_in_byte_.data(),
             &lists.entries[start->cells],
             &cluster_counts_[(step.in_stretch * layout_.blocks() + block) * block_width]);
  start->clusters = start->cells + static_cast<std::uint32_t>(listed.cells.size());
  start[1].cells = start->clusters + static_cast<std::uint32_t>(listed.clusters.size());
  return listed;
}

GranularReport SpikeBuffer::report(const Step& step) const {
  std::size_t fired = 0;
  for (std::size_t block = 0; block < lists_.size(); ++block)
    fired += spikes(block, step).cells.size();
  return {step.moment,
          {layout_, granule_rows(0, step.in_ring), block_stride_},
          {&golgi_rows_[step.in_ring * golgi_stride_], layout_.tiles()},
          {&cluster_counts_[step.in_stretch * layout_.blocks() * block_width], layout_.clusters},
          static_cast<std::int64_t>(fired)};
}

}  // namespace blinksweep::model
#endif
