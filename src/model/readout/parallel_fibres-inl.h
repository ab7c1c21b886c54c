// The two loops over the parallel fibres. A rule gives each the change of one fibre.

#if defined(BLINKSWEEP_PARALLEL_FIBRES_INL_H) == defined(HWY_TARGET_TOGGLE)
#ifdef BLINKSWEEP_PARALLEL_FIBRES_INL_H
#undef BLINKSWEEP_PARALLEL_FIBRES_INL_H
#else
#define BLINKSWEEP_PARALLEL_FIBRES_INL_H
#endif

#include <algorithm>
#include <array>
#include <bit>
#include <cstddef>
#include <cstdint>
#include <numeric>
#include <span>

#include "model/common/simd-inl.h"
#include "model/readout/parallel_fibres.hpp"
#include "model/readout/running_totals-inl.h"

HWY_BEFORE_NAMESPACE();
namespace blinksweep::model::HWY_NAMESPACE {

/// Adds each spike's depression to its cluster's, in the order of the cluster's members.
template <std::size_t readouts, class Change>
HWY_INLINE void carry_and_change(std::span<const Slot> cells, const std::uint8_t* cluster_of,
                                 const Change& change, float* HWY_RESTRICT depression,
                                 float* HWY_RESTRICT carried) {
  const hn::CappedTag<float, readouts> tag;
  const Change own = change;  // which no store can alias
  in_fours(cells, [&](const auto& slots) HWY_ATTR {
    const std::array<std::size_t, 4> clusters{cluster_of[slots[0]], cluster_of[slots[1]],
                                              cluster_of[slots[2]], cluster_of[slots[3]]};
    HWY_UNROLL(4)
    for (std::size_t cell = 0; cell < slots.size(); ++cell) {
      HWY_UNROLL(2)
      for (std::size_t part = 0; part < readouts; part += hn::MaxLanes(tag)) {
        float* const at = depression + slots[cell] * readouts + part;
        float* const sum = carried + clusters[cell] * readouts + part;
        const auto now = hn::Load(tag, at);
        hn::Store(hn::Add(hn::Load(tag, sum), now), tag, sum);
        hn::Store(own(tag, clusters[cell], part, now), tag, at);
      }
    }
  });
}

template <std::size_t readouts, class Change>
void transmit_to(const SpikeBuffer& spikes, const SpikeBuffer::Step& step,
                 const std::uint8_t* cluster_of, const Change& change, float* depression,
                 const RingSegments::Totals totals) {
  constexpr std::size_t width = GranuleLayout::block_width;
  alignas(cache_line) std::array<float, (width + row_width) * readouts> carried{};
  RunningTotals<readouts> running;
  const RingSegments::Piece* piece = totals.pieces;

  const std::size_t stride = SpikeBuffer::slots_with_spare(spikes.layout()) * readouts;
  for (std::size_t block = 0; block < spikes.layout().blocks(); ++block) {
    running.start_block(spikes.counts(block, step));
    carry_and_change<readouts>(spikes.cells(block, step), cluster_of, change,
                               depression + block * stride, carried.data());
    do {
      running.take(*piece, carried.data());
      if (piece->cut != 0) running.write(totals, piece->cut);
    } while (piece++->end != width);
    running.end_block(carried.data());
  }
}

/// Sums what a step's spikes carry into `segments`. For each fibre that fired,
/// `change(tag, cluster, first_readout, depressions)` gives the new depressions of a vector of
/// readouts. The cluster counts within its block, and is the block's width for a list's padding.
template <class Change>
void transmit_and_change(ParallelFibres& fibres, const SpikeBuffer& spikes,
                         const SpikeBuffer::Step& step, RingSegments& segments,
                         const Change& change) {
  constexpr std::array kernels{&transmit_to<1, Change>, &transmit_to<2, Change>,
                               &transmit_to<4, Change>, &transmit_to<8, Change>,
                               &transmit_to<16, Change>};
  kernels.at(std::countr_zero(fibres.readouts))(spikes, step, fibres.cluster_of.data(), change,
                                                fibres.depression.data(), segments.totals());
}

inline constexpr std::size_t rows_at_once = 4;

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

/// Depresses each of a readout's fibres by `loss(sum, depression)`. The sum has rates[lag] for each
/// of the fibre's spikes `lag` steps before this one. Returns the change of J / J_0 over all
/// fibres, summed in an order fixed by the rows.
template <class Loss>
double depress_by_recent_spikes(ParallelFibres& fibres, std::size_t readout,
                                const SpikeBuffer& spikes, const SpikeBuffer::Step& step,
                                std::span<const float> rates, Loss loss) {
  const std::size_t stride = fibres.readouts;
  double change = 0;
  for (std::size_t block = 0; block < fibres.layout.blocks(); ++block) {
    float* const depression = &fibres.depression[block * fibres.block_stride + readout];
    const std::size_t rows = fibres.layout.rows_in(block);
    std::array<double, row_width> lost{};
    for (std::size_t first = 0; first < rows; first += rows_at_once) {
      alignas(cache_line) std::array<float, rows_at_once * row_width> sums;
      sum_recent(spikes, block, first, step.in_ring, rates, sums.data());
      for (std::size_t cell = 0; cell < std::min(rows_at_once, rows - first) * row_width; ++cell) {
        float& now = depression[(first * row_width + cell) * stride];
        const float taken = loss(sums[cell], now);
        now += taken;
        lost[cell % row_width] += taken;
      }
    }
    change -= std::accumulate(lost.begin(), lost.end(), 0.0);
  }
  return change;
}

}  // namespace blinksweep::model::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#endif
