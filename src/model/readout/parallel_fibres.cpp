#include "model/readout/parallel_fibres.hpp"

#include "model/common/spike_buffer.hpp"

namespace blinksweep::model {

ParallelFibres::ParallelFibres(GranuleLayout of, std::size_t side_by_side)
    : layout(of),
      readouts(side_by_side),
      block_stride(SpikeBuffer::slots_with_spare(layout) * readouts),
      depression(layout.blocks() * block_stride) {
  for (std::size_t slot = 0; slot < layout.slots_in(0); ++slot) {
    cluster_of.push_back(static_cast<std::uint8_t>(layout.cell_at(slot) / layout.cluster_size));
  }
  cluster_of.push_back(GranuleLayout::block_width);  // the spare slot
}

std::vector<float> ParallelFibres::weights(std::size_t readout) const {
  std::vector<float> all(layout.cells());
  for (std::size_t cell = 0; cell < all.size(); ++cell) {
    all[cell] = 1 - depression[layout.block_of(cell) * block_stride +
                               layout.slot_in_block(cell) * readouts + readout];
  }
  return all;
}

}  // namespace blinksweep::model
