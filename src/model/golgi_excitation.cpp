#include "model/golgi_excitation.hpp"

#include <algorithm>
#include <span>

#include "blinksweep/model/external_input.hpp"
#include "blinksweep/model/wiring.hpp"

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "model/golgi_excitation.cpp"
#include <hwy/foreach_target.h>

#include "model/simd-inl.h"

HWY_BEFORE_NAMESPACE();
namespace blinksweep::model::HWY_NAMESPACE {

using Contacts = GolgiExcitation::Contacts;
using Count = GolgiExcitation::Count;

/// The counts of a window of Golgi cells, held in registers.
class Window {
 public:
  HWY_INLINE Window() {
    for (auto& part : counts_) part = hn::Zero(shorts);
  }

  HWY_INLINE void add(const Contacts& contacts, std::int32_t spikes) {
    const auto amount = hn::Set(shorts, static_cast<Count>(spikes));
    HWY_UNROLL(8)
    for (std::size_t part = 0; part < parts; ++part) {
      const std::size_t bit = part * short_lanes;
      const auto reached = flags_of(shorts, contacts[bit / 32] >> (bit % 32));
      counts_[part] = hn::Add(counts_[part], hn::IfThenElseZero(reached, amount));
    }
  }

  HWY_INLINE void write(Count* outbox) const {
    for (std::size_t part = 0; part < parts; ++part) {
      hn::Store(counts_[part], shorts, outbox + part * short_lanes);
    }
  }

 private:
  static constexpr std::size_t parts = GolgiExcitation::window_width / short_lanes;
  std::array<hn::Vec<decltype(shorts)>, parts> counts_;
};

void send_clusters(const BlockSpikes& spikes, const Contacts* contacts, Count* outbox) {
  const std::int32_t* const counts = spikes.cluster_counts;
  std::uint64_t active = 0;
  for (std::size_t cluster = 0; cluster < spikes.tiles * row_width; cluster += lanes) {
    const auto firing = hn::Gt(hn::Load(ints, counts + cluster), hn::Zero(ints));
    active |= std::uint64_t{bits_of(ints, firing)} << cluster;
  }
  Window window;
  while (active != 0) {
    const std::size_t cluster = take_lowest(active);
    window.add(contacts[cluster], counts[cluster]);
  }
  window.write(outbox);
}

void send_cells(const BlockSpikes& spikes, const Contacts* contacts, Count* outbox) {
  const std::size_t rows = spikes.tiles * spikes.cluster_size;
  Window window;
  for (std::size_t first = 0; first < rows; first += rows_per_scan) {
    for (std::uint64_t active = active_rows(spikes.fired + first, rows - first); active != 0;) {
      const std::size_t row = first + take_lowest(active);
      for (std::uint64_t bits = spikes.fired[row]; bits != 0;) {
        window.add(contacts[row * row_width + take_lowest(bits)], 1);
      }
    }
  }
  window.write(outbox);
}

void collect_overlaps(const Count* outboxes, std::span<const std::size_t> overlaps,
                      std::size_t rows, float* inputs, std::size_t stride) {
  const hn::Rebind<Count, decltype(ints)> narrow;
  std::array<Ints, GranuleLayout::block_width / lanes> sums;
  for (Ints& sum : sums) sum = hn::Zero(ints);
  for (const std::size_t start : overlaps) {
    HWY_UNROLL(8)
    for (std::size_t part = 0; part < sums.size(); ++part) {
      const auto counts = hn::LoadU(narrow, outboxes + start + part * lanes);
      sums[part] = hn::Add(sums[part], hn::PromoteTo(ints, counts));
    }
  }
  HWY_UNROLL(8)
  for (std::size_t part = 0; part < sums.size(); ++part) {
    const std::size_t row = part / parts_per_row;
    if (row == rows) break;
    hn::Store(hn::ConvertTo(floats, sums[part]), floats,
              inputs + row * stride + part % parts_per_row * lanes);
  }
}

}  // namespace blinksweep::model::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace blinksweep::model {
namespace {

HWY_EXPORT(send_clusters);
HWY_EXPORT(send_cells);
HWY_EXPORT(collect_overlaps);

constexpr std::size_t block_width = GranuleLayout::block_width;

}  // namespace

std::size_t GolgiExcitation::windows(const Parameters& parameters) {
  const std::size_t reached = block_width + 2 * static_cast<std::size_t>(parameters.gr_go.reach);
  return (reached + window_width - 1) / window_width;
}

GolgiExcitation::GolgiExcitation(const Parameters& parameters, Seed seed)
    : layout_(granule_layout(parameters)),
      by_cell_(parameters.gr_go.wiring == FibreWiring::cell),
      windows_(windows(parameters)),
      sources_(by_cell_ ? layout_.slots() : layout_.tiles() * row_width),
      contacts_(windows_ * sources_),
      outbox_stride_(block_width + windows_ * window_width) {
  const int reach = parameters.gr_go.reach;
  for_each_fibre_contact(parameters, seed, [&](std::size_t sender, int offset) {
    const std::size_t source = by_cell_ ? layout_.slot_of(sender) : sender;
    const std::size_t cluster = by_cell_ ? sender / layout_.cluster_size : sender;
    const std::size_t bit = cluster % block_width + static_cast<std::size_t>(reach + offset);
    contacts_[bit / window_width * sources_ + source][bit % window_width / 32] |= 1U << (bit % 32);
  });
  for (auto& side : outboxes_) side.resize(layout_.blocks() * outbox_stride_ + block_width);
  find_overlaps(reach);
}

void GolgiExcitation::find_overlaps(std::int64_t reach) {
  const auto ring = static_cast<std::int64_t>(layout_.clusters);
  overlaps_.resize(layout_.blocks());
  for (std::size_t sender = 0; sender < layout_.blocks(); ++sender) {
    const std::size_t outbox = sender * outbox_stride_ + block_width;
    const std::int64_t first_golgi = static_cast<std::int64_t>(sender * block_width) - reach;
    const std::size_t reached = layout_.clusters_in(sender) + 2 * static_cast<std::size_t>(reach);
    for (std::size_t entry = 0; entry < reached; ++entry) {
      const std::size_t golgi = on_ring(first_golgi + static_cast<std::int64_t>(entry), ring);
      if (entry == 0 || golgi % block_width == 0) {
        overlaps_[golgi / block_width].push_back(outbox + entry - golgi % block_width);
      }
    }
  }
}

void GolgiExcitation::send(const BlockSpikes& spikes, std::size_t side) {
  const std::size_t block = spikes.block;
  Count* const outbox = &outboxes_[side][block * outbox_stride_ + block_width];
  const std::size_t first = by_cell_ ? layout_.first_row(block) * row_width : block * block_width;
  const auto kernel =
      by_cell_ ? HWY_DYNAMIC_DISPATCH(send_cells) : HWY_DYNAMIC_DISPATCH(send_clusters);
  for (std::size_t window = 0; window < windows_; ++window) {
    kernel(spikes, &contacts_[window * sources_ + first], outbox + window * window_width);
  }
}

void GolgiExcitation::prefetch(std::size_t block, std::size_t side) const {
  for (const std::size_t start : overlaps_[block]) {
    for (std::size_t entry = 0; entry <= block_width; entry += cache_line / sizeof(Count)) {
      __builtin_prefetch(outboxes_[side].data() + start + entry);
    }
  }
}

void GolgiExcitation::collect(std::size_t block, std::size_t side, float* inputs,
                              std::size_t stride) const {
  const auto kernel = HWY_DYNAMIC_DISPATCH(collect_overlaps);
  kernel(outboxes_[side].data(), overlaps_[block], layout_.tiles_in(block), inputs, stride);
}

}  // namespace blinksweep::model
#endif
