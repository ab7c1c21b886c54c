#include "model/parallel_fibres.hpp"

#include <algorithm>
#include <numeric>
#include <utility>

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "model/parallel_fibres.cpp"
#include <hwy/foreach_target.h>

#include "model/simd-inl.h"

HWY_BEFORE_NAMESPACE();
namespace blinksweep::model::HWY_NAMESPACE {

/// Both rules move the depression of a fibre that fires toward a target: 0 for LTP, 1 for LTD.
void transmit_block(const BlockSpikes& spikes, float rate, float target, float* depression,
                    std::int32_t* sums) {
  const Floats rates = all(rate);
  const Floats targets = all(target);
  const RowBits* const fired = spikes.fired;
  const std::size_t size = spikes.cluster_size;
  for (std::size_t tile = 0; tile < spikes.tiles; ++tile) {
    std::array<Floats, parts_per_row> carried;
    std::array<Ints, parts_per_row> counts;
    for (Floats& part : carried) part = hn::Zero(floats);
    for (Ints& part : counts) part = hn::Zero(ints);
    const std::size_t end = (tile + 1) * size;
    for (std::size_t first = tile * size; first < end; first += rows_per_scan) {
      for (std::uint64_t active = active_rows(fired + first, end - first); active != 0;) {
        const std::size_t row = first + take_lowest(active);
        const unsigned bits = fired[row];
        HWY_UNROLL(2)
        for (std::size_t part = 0; part < parts_per_row; ++part) {
          float* const at = depression + row * row_width + part * lanes;
          const Flags fires = flags_of(floats, bits >> (part * lanes));
          const Floats now = hn::Load(floats, at);
          const Floats gap = hn::IfThenElseZero(fires, hn::Sub(targets, now));
          counts[part] = count_flags(counts[part], fires);
          carried[part] = hn::Add(carried[part], hn::IfThenElseZero(fires, now));
          hn::Store(fused(gap, rates, now), floats, at);
        }
      }
    }
    for (std::size_t part = 0; part < parts_per_row; ++part) {
      const Floats units = hn::Mul(carried[part], all(1 / ParallelFibres::depression_unit));
      const std::size_t cluster = tile * row_width + part * lanes;
      hn::Store(hn::NearestInt(units), ints, sums + cluster);
      hn::Store(counts[part], ints, spikes.cluster_counts + cluster);
    }
  }
}

void add_where_fired(std::span<const RowBits> fired, float amount, float* sums) {
  const Floats amounts = all(amount);
  for (const unsigned bits : fired) {
    for (std::size_t lane = 0; lane < row_width; lane += lanes, sums += lanes) {
      const Floats added = hn::IfThenElseZero(flags_of(floats, bits >> lane), amounts);
      hn::Store(hn::Add(hn::Load(floats, sums), added), floats, sums);
    }
  }
}

/// J <- J (1 - rate), stopping at 0. Returns the weight lost, summed in an order fixed by the rows.
double depress_rows(const float* rates, std::size_t rows, float* depression) {
  const Floats one = all(1);
  std::array<double, row_width> lost{};
  for (std::size_t row = 0; row < rows; ++row) {
    alignas(cache_line) std::array<float, row_width> losses{};
    for (std::size_t lane = 0; lane < row_width; lane += lanes) {
      const std::size_t slot = row * row_width + lane;
      const Floats now = hn::Load(floats, depression + slot);
      const Floats loss = hn::Mul(hn::Min(hn::Load(floats, rates + slot), one), hn::Sub(one, now));
      hn::Store(hn::Add(now, loss), floats, depression + slot);
      hn::Store(loss, floats, &losses[lane]);
    }
    for (std::size_t lane = 0; lane < row_width; ++lane) lost[lane] += losses[lane];
  }
  return std::accumulate(lost.begin(), lost.end(), 0.0);
}

}  // namespace blinksweep::model::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace blinksweep::model {

HWY_EXPORT(transmit_block);
HWY_EXPORT(add_where_fired);
HWY_EXPORT(depress_rows);

ParallelFibres::ParallelFibres(GranuleLayout layout, std::vector<float> recent_rates,
                               ThreadGaps gaps)
    : layout_(layout),
      gaps_(std::move(gaps)),
      recent_rates_(std::move(recent_rates)),
      history_steps_(std::max<std::int64_t>(2, std::ssize(recent_rates_))),
      block_stride_(static_cast<std::size_t>(history_steps_) * layout.rows_in(0) + rows_per_scan),
      history_(layout.blocks() * block_stride_),
      depression_(layout.slots() + gaps_.total()) {}

void ParallelFibres::transmit(const BlockSpikes& spikes, PlasticityAction action,
                              std::int32_t* depressions) {
  const float target = action.kind == PlasticityAction::Kind::potentiate ? 0 : 1;
  const auto kernel = HWY_DYNAMIC_DISPATCH(transmit_block);
  kernel(spikes, action.rate, target, depression_of(spikes.block), depressions);
}

double ParallelFibres::depress_recent(std::size_t block, std::int64_t step, float* scratch) {
  const std::size_t rows = layout_.rows_in(block);
  std::fill_n(scratch, rows * row_width, 0.0F);
  const auto add = HWY_DYNAMIC_DISPATCH(add_where_fired);
  for (const float rate : recent_rates_) {
    add(fired(block, step--), rate, scratch);
  }
  const auto depress = HWY_DYNAMIC_DISPATCH(depress_rows);
  return -depress(scratch, rows, depression_of(block));
}

std::vector<float> ParallelFibres::weights() const {
  std::vector<float> all(layout_.cells());
  for (std::size_t cell = 0; cell < all.size(); ++cell) {
    all[cell] = 1 - depression_[layout_.slot_of(cell) + gaps_.before(layout_.block_of(cell))];
  }
  return all;
}

}  // namespace blinksweep::model
#endif
