// Sums spikes and their depression round the ring. Each cluster's depression is rounded to whole
// units, which doubles add exactly, so the order does not matter.

#if defined(BLINKSWEEP_RUNNING_TOTALS_INL_H) == defined(HWY_TARGET_TOGGLE)
#ifdef BLINKSWEEP_RUNNING_TOTALS_INL_H
#undef BLINKSWEEP_RUNNING_TOTALS_INL_H
#else
#define BLINKSWEEP_RUNNING_TOTALS_INL_H
#endif

#include <array>
#include <bit>
#include <cstddef>
#include <cstdint>

#include "model/common/simd-inl.h"
#include "model/common/spike_buffer.hpp"
#include "model/readout/ring_segments.hpp"

HWY_BEFORE_NAMESPACE();
namespace blinksweep::model::HWY_NAMESPACE {

template <class Tag>
HWY_INLINE auto whole_units(Tag tag, hn::Vec<Tag> depression) {
  return hn::Round(hn::Mul(depression, hn::Set(tag, 1 / FibreVolley::depression_unit)));
}

/// The readouts fill a vector, and only clusters with spikes are visited. `carried` has a block's
/// depression by cluster and readout, and is left at zero.
template <std::size_t readouts>
class RunningTotals {
 public:
  HWY_INLINE RunningTotals() {
    for (auto& part : depression_) part = hn::Zero(wide);
  }

  HWY_INLINE void start_block(const Slot* counts) {
    counts_ = counts;
    busy_ = UINT64_MAX;
    for (std::size_t first = 0; first < GranuleLayout::block_width; first += short_lanes) {
      const auto silent = hn::Eq(hn::Load(shorts, counts + first), hn::Zero(shorts));
      busy_ ^= std::uint64_t{bits_of(shorts, silent)} << first;
    }
  }

  HWY_INLINE void take(RingSegments::Piece piece, float* carried) {
    const hn::Rebind<float, decltype(wide)> narrow;
    const std::uint64_t taken = busy_ & UINT64_MAX >> (GranuleLayout::block_width - piece.end);
    busy_ ^= taken;
    for (std::uint64_t rest = taken; rest != 0; rest &= rest - 1) {
      const auto cluster = static_cast<std::size_t>(std::countr_zero(rest));
      spikes_ += counts_[cluster];
      HWY_UNROLL(4)
      for (std::size_t part = 0; part < depression_.size(); ++part) {
        float* const sum = carried + cluster * readouts + part * width;
        const auto units = whole_units(narrow, hn::Load(narrow, sum));
        depression_[part] = hn::Add(depression_[part], hn::PromoteTo(wide, units));
        hn::Store(hn::Zero(narrow), narrow, sum);
      }
    }
  }

  HWY_INLINE void write(const RingSegments::Totals& totals, std::size_t cut) const {
    totals.spikes[cut] = spikes_;
    HWY_UNROLL(4)
    for (std::size_t part = 0; part < depression_.size(); ++part) {
      hn::Store(depression_[part], wide, totals.depression + cut * readouts + part * width);
    }
  }

  HWY_INLINE void end_block(float* /*carried*/) {}

 private:
  static constexpr hn::CappedTag<double, readouts> wide{};
  static constexpr std::size_t width = hn::MaxLanes(wide);

  std::array<hn::Vec<decltype(wide)>, readouts / width> depression_;
  std::int64_t spikes_ = 0;
  const Slot* counts_ = nullptr;
  std::uint64_t busy_ = 0;
};

/// With one readout, the clusters fill a vector.
template <>
class RunningTotals<1> {
 public:
  HWY_INLINE RunningTotals() : depression_(hn::Zero(wide)), spikes_(hn::Zero(ints)) {}

  HWY_INLINE void start_block(const Slot* counts) { counts_ = counts; }

  HWY_INLINE void take(RingSegments::Piece piece, const float* carried) {
    std::size_t first = piece.first;
    for (; first + lanes <= piece.end; first += lanes) {
      add(hn::LoadU(floats, carried + first), counts_from(first));
    }
    if (first == piece.end) return;
    const Flags inside = hn::FirstN(floats, piece.end - first);
    // Past the last block's counts lie those of the next step, or slack.
    add(hn::IfThenElseZero(inside, hn::LoadU(floats, carried + first)),
        hn::IfThenElseZero(hn::RebindMask(ints, inside), counts_from(first)));
  }

  HWY_INLINE void write(const RingSegments::Totals& totals, std::size_t cut) const {
    totals.spikes[cut] = hn::GetLane(hn::SumOfLanes(ints, spikes_));
    totals.depression[cut] = hn::GetLane(hn::SumOfLanes(wide, depression_));
  }

  HWY_INLINE static void end_block(float* carried) {
    HWY_UNROLL(8)
    for (std::size_t first = 0; first < GranuleLayout::block_width; first += lanes) {
      hn::Store(hn::Zero(floats), floats, carried + first);
    }
  }

 private:
  static constexpr hn::CappedTag<double, row_width / 2> wide{};

  [[nodiscard]] HWY_INLINE Ints counts_from(std::size_t first) const {
    return hn::PromoteTo(ints, hn::LoadU(hn::Rebind<Slot, decltype(ints)>(), counts_ + first));
  }

  HWY_INLINE void add(Floats depression, Ints spikes) {
    const Floats units = whole_units(floats, depression);
#if HWY_TARGET == HWY_SCALAR
    depression_ = hn::Add(depression_, hn::PromoteTo(wide, units));
#else
    const hn::Half<decltype(floats)> half;
    depression_ = hn::Add(depression_, hn::Add(hn::PromoteTo(wide, hn::LowerHalf(half, units)),
                                               hn::PromoteTo(wide, hn::UpperHalf(half, units))));
#endif
    spikes_ = hn::Add(spikes_, spikes);
  }

  hn::Vec<decltype(wide)> depression_;
  Ints spikes_;  // a ring has at most a billion cells
  const Slot* counts_ = nullptr;
};

}  // namespace blinksweep::model::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#endif
