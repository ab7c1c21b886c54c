#include "model/draft/count_chunk.hpp"

#include <algorithm>

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "model/draft/count_chunk.cpp"
#include <hwy/foreach_target.h>

#include "model/common/simd-inl.h"

HWY_BEFORE_NAMESPACE();
namespace blinksweep::model::HWY_NAMESPACE {

constexpr std::size_t steps_per_word = sizeof(std::uint32_t);
constexpr std::size_t words_per_cluster = chunk_length / steps_per_word;

/// A lane is a cluster, and a word holds four of its steps.
void add_plane_over_steps(const std::uint32_t* words, std::size_t clusters, const ByStep& factors,
                          float* HWY_RESTRICT sums) {
  const hn::RebindToUnsigned<decltype(floats)> tag;
  const auto sum_word = [&](auto word, const float* own) HWY_ATTR {
    const auto count = [&](auto shifted) HWY_ATTR {
      return hn::ConvertTo(floats, hn::BitCast(ints, hn::And(shifted, hn::Set(tag, 0xFF))));
    };
    Floats sum = hn::Mul(count(word), all(own[0]));
    sum = fused(count(hn::ShiftRight<8>(word)), all(own[1]), sum);
    sum = fused(count(hn::ShiftRight<16>(word)), all(own[2]), sum);
    return fused(count(hn::ShiftRight<24>(word)), all(own[3]), sum);
  };
  for (std::size_t first = 0; first < clusters; first += lanes) {
    std::array<hn::Vec<decltype(tag)>, words_per_cluster> four;
    hn::LoadInterleaved4(tag, words + first * words_per_cluster, four[0], four[1], four[2],
                         four[3]);
    const Floats early = hn::Add(sum_word(four[0], factors.data()), sum_word(four[1], &factors[4]));
    const Floats late = hn::Add(sum_word(four[2], &factors[8]), sum_word(four[3], &factors[12]));
    hn::Store(hn::Add(hn::Load(floats, sums + first), hn::Add(early, late)), floats, sums + first);
  }
}

template <std::size_t planes>
HWY_INLINE Floats counts_at(const std::uint8_t* low, std::size_t plane_size) {
  const hn::Rebind<std::uint8_t, decltype(ints)> bytes;
  Ints counts = hn::PromoteTo(ints, hn::LoadU(bytes, low));
  if constexpr (planes == 2)
    counts =
        hn::Or(counts, hn::ShiftLeft<8>(hn::PromoteTo(ints, hn::LoadU(bytes, low + plane_size))));
  return hn::ConvertTo(floats, counts);
}

/// A lane is a step. Each piece between two cuts is summed from zero, which keeps rounding small.
template <std::size_t planes, std::size_t sets>
void sum_sets(const CountChunk& chunk, std::span<const std::size_t> cuts,
              const CountChunk::RingSum* sums) {
  const auto* const bytes = reinterpret_cast<const std::uint8_t*>(chunk.words);
  const std::size_t plane_size = chunk.clusters * chunk_length;
  std::array<const float*, sets> weights;
  for (std::size_t set = 0; set < sets; ++set) weights[set] = sums[set].weights;

  for (std::size_t cut = 1; cut < cuts.size(); ++cut) {
    std::array<Floats, sets * parts_per_row> piece;
    for (Floats& part : piece) part = hn::Zero(floats);
    HWY_UNROLL(2)
    for (std::size_t cluster = cuts[cut - 1], end = cuts[cut]; cluster < end; ++cluster) {
      HWY_UNROLL(2)
      for (std::size_t part = 0; part < parts_per_row; ++part) {
        const Floats counts =
            counts_at<planes>(bytes + cluster * chunk_length + part * lanes, plane_size);
        HWY_UNROLL(8)
        for (std::size_t set = 0; set < sets; ++set) {
          Floats& sum = piece[set * parts_per_row + part];
          sum = fused(counts, all(weights[set][cluster]), sum);
        }
      }
    }
    HWY_UNROLL(16)
    for (std::size_t index = 0; index < piece.size(); ++index) {
      ByStep* const totals = sums[index / parts_per_row].totals;
      const std::size_t step = index % parts_per_row * lanes;
      hn::Store(hn::Add(hn::Load(floats, &totals[cut - 1][step]), piece[index]), floats,
                &totals[cut][step]);
    }
  }
}

void sum_all_sets(const CountChunk& chunk, std::span<const std::size_t> cuts,
                  std::span<const CountChunk::RingSum> sums) {
  // Six sets fill the registers of AVX2.
  constexpr std::array kernels{&sum_sets<1, 1>, &sum_sets<1, 2>, &sum_sets<1, 3>,
                               &sum_sets<1, 4>, &sum_sets<1, 5>, &sum_sets<1, 6>};
  if (chunk.planes == 2) {
    for (const CountChunk::RingSum& sum : sums) sum_sets<2, 1>(chunk, cuts, &sum);
    return;
  }
  for (std::size_t passes = (sums.size() + kernels.size() - 1) / kernels.size(); passes > 0;
       --passes) {
    const std::size_t sets = sums.size() / passes;
    kernels.at(sets - 1)(chunk, cuts, sums.data());
    sums = sums.subspan(sets);
  }
}

void sum_each_window(std::span<const RingCuts::Window> windows, std::span<const ByStep> totals,
                     std::size_t stride, float* HWY_RESTRICT sums) {
  for (const RingCuts::Window& window : windows) {
    ByStep own;
    for (std::size_t step = 0; step < chunk_length; step += lanes) {
      const auto up_to = [&](std::size_t cut)
                             HWY_ATTR { return hn::Load(floats, &totals[cut][step]); };
      const Floats sum =
          window.wraps
              ? hn::Add(hn::Sub(up_to(totals.size() - 1), up_to(window.first)), up_to(window.end))
              : hn::Sub(up_to(window.end), up_to(window.first));
      hn::Store(sum, floats, &own[step]);
    }
    HWY_UNROLL(16)
    for (std::size_t step = 0; step < chunk_length; ++step) sums[step * stride] = own[step];
    ++sums;
  }
}

}  // namespace blinksweep::model::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace blinksweep::model {

HWY_EXPORT(add_plane_over_steps);
HWY_EXPORT(sum_all_sets);
HWY_EXPORT(sum_each_window);

void CountChunk::add_over_steps(const ByStep& factors, float* sums) const {
  const auto kernel = HWY_DYNAMIC_DISPATCH(add_plane_over_steps);
  kernel(words, clusters, factors, sums);
  if (planes == 1) return;
  ByStep high = factors;
  for (float& factor : high) factor *= 256;
  kernel(words + clusters * chunk_length / sizeof *words, clusters, high, sums);
}

void CountChunk::sum_over_clusters(std::span<const std::size_t> cuts,
                                   std::span<const RingSum> sums) const {
  HWY_DYNAMIC_DISPATCH(sum_all_sets)(*this, cuts, sums);
}

void sum_windows(std::span<const RingCuts::Window> windows, std::span<const ByStep> totals,
                 std::size_t stride, float* sums) {
  HWY_DYNAMIC_DISPATCH(sum_each_window)(windows, totals, stride, sums);
}

}  // namespace blinksweep::model
#endif
