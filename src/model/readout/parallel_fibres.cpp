#include "model/readout/parallel_fibres.hpp"

#include <algorithm>
#include <bit>
#include <numeric>
#include <utility>

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "model/readout/parallel_fibres.cpp"
#include <hwy/foreach_target.h>

#include "model/common/simd-inl.h"

HWY_BEFORE_NAMESPACE();
namespace blinksweep::model::HWY_NAMESPACE {

/// Adds each spike's depression to its cluster's, in the order of the cluster's members.
template <std::size_t readouts>
HWY_INLINE void carry_and_change(std::span<const Listed> cells,
                                 const ParallelFibres::Changes& changes,
                                 float* HWY_RESTRICT depression, float* HWY_RESTRICT carried) {
  const hn::CappedTag<float, readouts> tag;
  const ParallelFibres::Changes own = changes;  // which no store can alias
  look_ahead(cells, [&](Listed cell) HWY_ATTR {
    HWY_UNROLL(2)
    for (std::size_t part = 0; part < readouts; part += hn::MaxLanes(tag)) {
      float* const at = depression + cell.value() * readouts + part;
      float* const sum = carried + cell.cluster() * readouts + part;
      const auto now = hn::Load(tag, at);
      hn::Store(hn::Add(hn::Load(tag, sum), now), tag, sum);
      const auto gap = hn::Sub(hn::Load(tag, &own.targets[part]), now);
      hn::Store(fused(gap, hn::Load(tag, &own.rates[part]), now), tag, at);
    }
  });
}

template <std::size_t readouts>
void transmit_to(const SpikeBuffer& spikes, const SpikeBuffer::Step& step,
                 const ParallelFibres::Changes& changes, float* depression,
                 const RingSegments::Totals totals) {
  const hn::CappedTag<double, readouts> wide;
  const hn::Rebind<float, decltype(wide)> narrow;
  constexpr std::size_t width = hn::MaxLanes(wide);
  alignas(cache_line) std::array<float, GranuleLayout::block_width * readouts> carried{};
  std::array<hn::Vec<decltype(wide)>, readouts / width> running;
  for (auto& part : running) part = hn::Zero(wide);
  std::int64_t fired = 0;

  const GranuleLayout layout = spikes.layout();
  for (std::size_t block = 0; block < layout.blocks(); ++block) {
    const BlockSpikes listed = spikes.spikes(block, step);
    carry_and_change<readouts>(listed.cells, changes,
                               depression + layout.first_slot(block) * readouts, carried.data());
    const std::uint32_t* const next_cut = totals.next_cut + block * GranuleLayout::block_width;
    const auto with_cut = [&](Listed cluster) HWY_ATTR {
      return std::pair(cluster, std::size_t{next_cut[cluster.cluster()]});
    };
    look_ahead(listed.clusters, with_cut, [&](auto entry) HWY_ATTR {
      const auto [cluster, cut] = entry;
      totals.spikes[cut] = fired += cluster.value();
      HWY_UNROLL(4)
      for (std::size_t part = 0; part < running.size(); ++part) {
        float* const sum = &carried[cluster.cluster() * readouts + part * width];
        const auto units =
            hn::Mul(hn::Load(narrow, sum), hn::Set(narrow, 1 / FibreVolley::depression_unit));
        running[part] = hn::Add(running[part], hn::PromoteTo(wide, hn::Round(units)));
        hn::Store(running[part], wide, totals.depression + cut * readouts + part * width);
        hn::Store(hn::Zero(narrow), narrow, sum);
      }
    });
  }
}

void transmit_step(std::size_t readouts, const SpikeBuffer& spikes, const SpikeBuffer::Step& step,
                   const ParallelFibres::Changes& changes, float* depression,
                   const RingSegments::Totals& totals) {
  constexpr std::array kernels{&transmit_to<1>, &transmit_to<2>, &transmit_to<4>, &transmit_to<8>,
                               &transmit_to<16>};
  kernels.at(std::countr_zero(readouts))(spikes, step, changes, depression, totals);
}

constexpr std::size_t rows_at_once = 4;

/// For each cell of a few rows, the sum of the rates of its recent spikes, latest first.
HWY_INLINE void sum_recent(const SpikeBuffer& spikes, std::size_t block, std::size_t first_row,
                           std::size_t in_ring, std::span<const float> rates, float* sums) {
  std::array<Floats, rows_at_once * parts_per_row> parts;
  for (Floats& part : parts) part = hn::Zero(floats);
  for (const float rate : rates) {
    const RowBits* const fired = spikes.granule_rows(block, in_ring) + first_row;
    HWY_UNROLL(8)
    for (std::size_t part = 0; part < parts.size(); ++part) {
      parts[part] = add_where(parts[part], fired, part * lanes, all(rate));
    }
    in_ring = spikes.before(in_ring);
  }
  for (std::size_t part = 0; part < parts.size(); ++part)
    hn::Store(parts[part], floats, sums + part * lanes);
}

/// J <- J (1 - rate), stopping at 0. Returns the weight lost, summed in an order fixed by the rows.
double depress_block(const SpikeBuffer& spikes, std::size_t block, std::size_t in_ring,
                     std::span<const float> rates, float* depression, std::size_t stride) {
  const std::size_t rows = spikes.layout().rows_in(block);
  std::array<double, row_width> lost{};
  for (std::size_t first = 0; first < rows; first += rows_at_once) {
    alignas(cache_line) std::array<float, rows_at_once * row_width> sums;
    sum_recent(spikes, block, first, in_ring, rates, sums.data());
    for (std::size_t cell = 0; cell < std::min(rows_at_once, rows - first) * row_width; ++cell) {
      float& now = depression[(first * row_width + cell) * stride];
      const float loss = std::min(sums[cell], 1.0F) * (1 - now);
      now += loss;
      lost[cell % row_width] += loss;
    }
  }
  return std::accumulate(lost.begin(), lost.end(), 0.0);
}

}  // namespace blinksweep::model::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace blinksweep::model {

HWY_EXPORT(transmit_step);
HWY_EXPORT(depress_block);

ParallelFibres::ParallelFibres(GranuleLayout layout, std::size_t readouts)
    : layout_(layout), readouts_(readouts), depression_(layout.slots() * readouts) {}

void ParallelFibres::transmit(const SpikeBuffer& spikes, const SpikeBuffer::Step& step,
                              const Changes& changes, RingSegments& segments) {
  const auto kernel = HWY_DYNAMIC_DISPATCH(transmit_step);
  kernel(readouts_, spikes, step, changes, depression_.data(), segments.begin_totals());
  segments.end_totals();
}

double ParallelFibres::depress_recent(std::size_t readout, const SpikeBuffer& spikes,
                                      const SpikeBuffer::Step& step, std::span<const float> rates) {
  const auto kernel = HWY_DYNAMIC_DISPATCH(depress_block);
  double change = 0;
  for (std::size_t block = 0; block < layout_.blocks(); ++block) {
    change -= kernel(spikes, block, step.in_ring, rates,
                     &depression_[layout_.first_slot(block) * readouts_ + readout], readouts_);
  }
  return change;
}

std::vector<float> ParallelFibres::weights(std::size_t readout) const {
  std::vector<float> all(layout_.cells());
  for (std::size_t cell = 0; cell < all.size(); ++cell) {
    all[cell] = 1 - depression_[layout_.slot_of(cell) * readouts_ + readout];
  }
  return all;
}

}  // namespace blinksweep::model
#endif
