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

constexpr hn::CappedTag<Slot, row_width> row_of_counts;
constexpr std::size_t counts_width = hn::MaxLanes(row_of_counts);

HWY_INLINE auto look_up(const Slot* group, const Slot* picks) {
#if HWY_TARGET == HWY_SCALAR
  const std::size_t byte = *picks & 0xFFU;
  return hn::Set(row_of_counts, byte < 0x80 ? group[byte / sizeof(Slot)] : Slot{0});
#else
  return hn::TableLookupBytesOr0(hn::LoadDup128(row_of_counts, group),
                                 hn::Load(row_of_counts, picks));
#endif
}

void gather_counts(const ClusterFibres::Rounds& block, std::size_t at_once, const Slot* counts,
                   std::size_t rows, float* inputs, std::size_t stride) {
  constexpr std::size_t parts = row_width / counts_width;
  std::size_t round = 0;
  do {
    const bool first = round == 0;
    std::array<hn::Vec<decltype(row_of_counts)>, GranuleLayout::tiles_per_block * parts> sums;
    for (auto& sum : sums) sum = hn::Zero(row_of_counts);
    for (const std::size_t end = std::min(block.rounds.size(), round + at_once); round < end;
         ++round) {
      HWY_UNROLL(4)
      for (std::size_t part = 0; part < sums.size(); ++part) {
        const std::size_t row = part / parts;
        sums[part] = hn::Add(sums[part],
                             look_up(counts + block.first_clusters[round][row],
                                     &block.rounds[round].picks[row][part % parts * counts_width]));
      }
    }

    alignas(cache_line) std::array<Slot, GranuleLayout::block_width> narrow;
    HWY_UNROLL(4)
    for (std::size_t part = 0; part < sums.size(); ++part)
      hn::Store(sums[part], row_of_counts, &narrow[part * counts_width]);
    for (std::size_t cell = 0; cell < rows * row_width; cell += lanes) {
      const auto sum = hn::Load(hn::Rebind<Slot, decltype(ints)>(), &narrow[cell]);
      const Floats more = hn::ConvertTo(floats, hn::PromoteTo(ints, sum));
      float* const input = inputs + cell / row_width * stride + cell % row_width;
      hn::Store(first ? more : hn::Add(more, hn::Load(floats, input)), floats, input);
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
  constexpr Slot nothing = 0x8080;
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
      if (unheard[cell].empty() || unheard[cell].back() < first) continue;
      const std::size_t low_byte = (unheard[cell].back() - first) * sizeof(Slot);
      block.rounds[round].picks[row][cell] = static_cast<Slot>(low_byte | (low_byte + 1) << 8U);
      unheard[cell].pop_back();
    }
  }
}

}  // namespace

ClusterFibres::ClusterFibres(const Parameters& parameters, Seed seed)
    : layout_(granule_layout(parameters)),
      rounds_without_overflow_(UINT16_MAX / layout_.cluster_size),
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
  for (auto& side : counts_) side.resize(layout_.blocks() * block_width);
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
  std::memcpy(&counts_[side][block * block_width], counts, block_width * sizeof(Slot));
}

void ClusterFibres::collect(std::size_t block, std::size_t side, float* inputs,
                            std::size_t stride) const {
  const auto kernel = HWY_DYNAMIC_DISPATCH(gather_counts);
  kernel(blocks_[block], rounds_without_overflow_, counts_[side].data(), layout_.tiles_in(block),
         inputs, stride);
}

}  // namespace blinksweep::model
#endif
