#include "model/common/spike_buffer.hpp"

namespace blinksweep::model {
namespace {

constexpr std::size_t block_width = GranuleLayout::block_width;

std::size_t most_cells(GranuleLayout layout, std::size_t block) {
  return SpikeBuffer::stretch_for(layout) * (layout.slots_in(block) + SpikeBuffer::padding) +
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
      (history + stretch + 1) * (leading_rows + layout.rows_in(0) + GranuleLayout::tiles_per_block);
  const std::size_t per_block = (rows + slack) * sizeof(RowBits) + stretch * sizeof(Slot*) +
                                (stretch * block_width + most_cells(layout, 0)) * sizeof(Slot);
  return static_cast<double>(per_block * layout.blocks());
}

SpikeBuffer::SpikeBuffer(GranuleLayout layout, std::size_t history)
    : layout_(layout),
      spare_(spare_slot(layout)),
      ring_steps_(history + stretch_for(layout) + 1),
      step_stride_(leading_rows + layout.rows_in(0)),
      block_stride_(ring_steps_ * step_stride_ + slack),
      golgi_stride_(layout.blocks() * GranuleLayout::tiles_per_block),
      counts_stride_(layout.blocks() * block_width),
      starts_stride_(stretch_for(layout) + cache_line / sizeof(Slot*)),
      granule_rows_(layout.blocks() * block_stride_),
      golgi_rows_(ring_steps_ * golgi_stride_),
      cluster_counts_(stretch_for(layout) * counts_stride_ + slack),
      list_starts_(layout.blocks() * starts_stride_) {
  for (std::size_t block = 0; block < layout.blocks(); ++block) {
    lists_.push_back(std::make_unique_for_overwrite<Slot[]>(most_cells(layout, block)));
    list_starts_[block * starts_stride_] = lists_.back().get();
  }
}

GranularReport SpikeBuffer::report(const Step& step) const {
  std::size_t fired = 0;
  for (std::size_t block = 0; block < lists_.size(); ++block) fired += cells(block, step).size();
  return {step.moment,
          {layout_, granule_rows(0, step.in_ring), block_stride_},
          {&golgi_rows_[step.in_ring * golgi_stride_], layout_.tiles()},
          {counts(0, step), layout_.clusters},
          static_cast<std::int64_t>(fired)};
}

}  // namespace blinksweep::model
