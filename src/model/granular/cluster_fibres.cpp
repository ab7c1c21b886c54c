#include "model/granular/cluster_fibres.hpp"

#include <algorithm>
#include <cstring>

#include "blinksweep/model/granular/wiring.hpp"

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "model/granular/cluster_fibres.cpp"
#include <hwy/foreach_target.h>

#include "model/common/simd-inl.h"

HWY_BEFORE_NAMESPACE();
namespace blinksweep::model::HWY_NAMESPACE {

constexpr hn::CappedTag<std::uint16_t, row_width> pairs;
constexpr std::size_t pairs_width = hn::MaxLanes(pairs);

HWY_INLINE auto look_up(const std::uint8_t* group, const std::uint16_t* picks) {
#if HWY_TARGET == HWY_SCALAR
  const auto take = [&](unsigned place) { return place < 0x80 ? group[place] : 0; };
  return hn::Set(pairs,
                 static_cast<std::uint16_t>(take(*picks & 0xFFU) | take(*picks >> 8U) << 8U));
#else
  const hn::Repartition<std::uint8_t, decltype(pairs)> bytes;
  return hn::BitCast(pairs, hn::TableLookupBytesOr0(hn::LoadDup128(bytes, group),
                                                    hn::BitCast(bytes, hn::Load(pairs, picks))));
#endif
}

/// Takes byte `pass` of the counts. The first pass writes the inputs, and the second adds to them.
void gather_counts(const ClusterFibres::Rounds& block, std::size_t pass, const std::uint8_t* counts,
                   std::size_t rows, float* inputs, std::size_t stride) {
  constexpr std::size_t parts = row_width / pairs_width;
  constexpr std::size_t without_overflow = UINT16_MAX / (2 * UINT8_MAX);
  std::size_t round = 0;
  do {
    const bool adds = round > 0 || pass > 0;
    std::array<hn::Vec<decltype(pairs)>, GranuleLayout::tiles_per_block * parts> whole, upper;
    for (std::size_t part = 0; part < whole.size(); ++part)
      whole[part] = upper[part] = hn::Zero(pairs);
    for (const std::size_t end = std::min(block.rounds.size(), round + without_overflow);
         round < end; ++round) {
      HWY_UNROLL(4)
      for (std::size_t part = 0; part < whole.size(); ++part) {
        const std::size_t row = part / parts;
        const auto both = look_up(counts + block.first_clusters[round][row],
                                  &block.rounds[round].picks[row][part % parts * pairs_width]);
        whole[part] = hn::Add(whole[part], both);
        upper[part] = hn::Add(upper[part], hn::ShiftRight<8>(both));
      }
    }

    // `whole` has counted each upper byte 256 times.
    alignas(cache_line) std::array<std::uint16_t, GranuleLayout::block_width> sums;
    HWY_UNROLL(4)
    for (std::size_t part = 0; part < whole.size(); ++part) {
      const auto lower = hn::Sub(whole[part], hn::ShiftLeft<8>(upper[part]));
      hn::Store(hn::Add(lower, upper[part]), pairs, &sums[part * pairs_width]);
    }
    for (std::size_t cell = 0; cell < rows * row_width; cell += lanes) {
      const auto sum = hn::Load(hn::Rebind<std::uint16_t, decltype(ints)>(), &sums[cell]);
      const Floats more = hn::ConvertTo(floats, hn::PromoteTo(ints, sum));
      float* const input = inputs + cell / row_width * stride + cell % row_width;
      hn::Store(adds ? fused(more, all(pass == 0 ? 1 : 256), hn::Load(floats, input)) : more,
                floats, input);
    }
  } while (round < block.rounds.size());
}

}  // namespace blinksweep::model::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace blinksweep::model {
namespace {

HWY_EXPORT(gather_counts);

constexpr std::size_t block_width = GranuleLayout::block_width;
constexpr std::size_t group_size = ClusterFibres::group_size;

/// Adds the lookups of a row of Golgi cells. `unheard` has each one's clusters, in order.
void plan_row(std::span<std::vector<std::uint32_t>> unheard, std::size_t row,
              ClusterFibres::Rounds& block) {
  constexpr std::uint16_t nothing = 0x8080;
  for (std::size_t round = 0;; ++round) {
    std::uint32_t last = 0;
    bool any = false;
    for (const auto& clusters : unheard) {
      if (clusters.empty()) continue;
      last = std::max(last, clusters.back());
      any = true;
    }
    if (!any) return;
    // Other threads may be writing the counts of blocks that this one does not hear. So a group
    // stays within one block, and idle rows look where this one does.
    const auto first =
        static_cast<std::uint32_t>(last - std::min(group_size - 1, last % block_width));
    if (round == block.rounds.size()) {
      for (auto& picks : block.rounds.emplace_back().picks) picks.fill(nothing);
      block.first_clusters.emplace_back().fill(first);
    }
    block.first_clusters[round][row] = first;
    for (std::size_t cell = 0; cell < unheard.size(); ++cell) {
      std::uint16_t& picks = block.rounds[round].picks[row][cell];
      for (int pick = 0; pick < 2 && !unheard[cell].empty() && unheard[cell].back() >= first;
           ++pick) {
        picks = static_cast<std::uint16_t>(picks << 8U | (unheard[cell].back() - first));
        unheard[cell].pop_back();
      }
    }
  }
}

}  // namespace

ClusterFibres::ClusterFibres(const Parameters& parameters, Seed seed)
    : layout_(granule_layout(parameters)),
      passes_(layout_.cluster_size > UINT8_MAX ? 2 : 1),
      blocks_(layout_.blocks()) {
  std::vector<std::vector<std::uint32_t>> heard(layout_.tiles() * row_width);
  for_each_fibre_contact(parameters, seed, [&](std::size_t cluster, int offset) {
    heard[on_ring(static_cast<std::int64_t>(cluster) + offset, parameters.ring.clusters)].push_back(
        static_cast<std::uint32_t>(cluster));
  });
  for (std::size_t tile = 0; tile < layout_.tiles(); ++tile) {
    plan_row(std::span(heard).subspan(tile * row_width, row_width),
             tile % GranuleLayout::tiles_per_block, blocks_[tile / GranuleLayout::tiles_per_block]);
  }
  for (auto& side : counts_) side.fill(AlignedArray<std::uint8_t>(layout_.blocks() * block_width));
}

double ClusterFibres::bytes(const Parameters& parameters) {
  const double reached = 2.0 * parameters.gr_go.reach + 1;
  // A row needs at most a lookup for each cluster in reach, and fewer where contacts are sparse.
  const double lookups = (reached + row_width) * std::min(1.0, 4 * parameters.gr_go.probability);
  const double while_drawn = 40 + 8 * reached * parameters.gr_go.probability;
  return parameters.ring.clusters * (4 * lookups + while_drawn);
}

void ClusterFibres::send(std::size_t block, std::span<const Slot> /*cells*/, const Slot* counts,
                         std::size_t side) {
  for (std::size_t pass = 0; pass < passes_; ++pass) {
    std::array<std::uint8_t, block_width> bytes;
    for (std::size_t cluster = 0; cluster < block_width; ++cluster) {
      bytes[cluster] =
          static_cast<std::uint8_t>(pass == 0 ? counts[cluster] : counts[cluster] >> 8U);
    }
    std::memcpy(&counts_[side][pass][block * block_width], bytes.data(), block_width);
  }
}

void ClusterFibres::collect(std::size_t block, std::size_t side, float* inputs,
                            std::size_t stride) const {
  const auto kernel = HWY_DYNAMIC_DISPATCH(gather_counts);
  for (std::size_t pass = 0; pass < passes_; ++pass) {
    kernel(blocks_[block], pass, counts_[side][pass].data(), layout_.tiles_in(block), inputs,
           stride);
  }
}

}  // namespace blinksweep::model
#endif
