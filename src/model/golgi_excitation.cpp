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

/// Counts for 64 Golgi cells, held in registers. A tile has under 65,536 cells, so 16 bits do.
class Window {
 public:
  HWY_INLINE Window() {
    for (auto& part : counts_) part = hn::Zero(shorts);
  }

  HWY_INLINE void add(std::uint64_t contacts, std::int32_t spikes) {
    const auto amount = hn::Set(shorts, static_cast<std::uint16_t>(spikes));
    HWY_UNROLL(4)
    for (std::size_t part = 0; part < parts; ++part) {
      const auto reached = flags_of(shorts, contacts >> (part * short_lanes));
      counts_[part] = hn::Add(counts_[part], hn::IfThenElseZero(reached, amount));
    }
  }

  HWY_INLINE void add_to(std::int32_t* totals) const {
    alignas(cache_line) std::array<std::uint16_t, GolgiExcitation::word_bits> counts;
    for (std::size_t part = 0; part < parts; ++part) {
      hn::Store(counts_[part], shorts, &counts[part * short_lanes]);
    }
    const hn::Rebind<std::uint16_t, decltype(ints)> narrow;
    for (std::size_t i = 0; i < counts.size(); i += lanes) {
      const Ints added = hn::PromoteTo(ints, hn::Load(narrow, &counts[i]));
      hn::Store(hn::Add(hn::Load(ints, totals + i), added), ints, totals + i);
    }
  }

 private:
  static constexpr std::size_t parts = GolgiExcitation::word_bits / short_lanes;
  std::array<hn::Vec<decltype(shorts)>, parts> counts_;
};

void send_clusters(const BlockSpikes& spikes, const std::uint64_t* masks, std::int32_t* outbox) {
  for (std::size_t first = 0; first < spikes.tiles * row_width; first += row_width) {
    const std::int32_t* const counts = spikes.cluster_counts + first;
    std::uint64_t active = 0;
    for (std::size_t lane = 0; lane < row_width; lane += lanes) {
      const auto firing = hn::Gt(hn::Load(ints, counts + lane), hn::Zero(ints));
      active |= bits_of(ints, firing) << lane;
    }
    Window window;
    while (active != 0) {
      const std::size_t lane = take_lowest(active);
      window.add(masks[first + lane], counts[lane]);
    }
    window.add_to(outbox + first);
  }
}

void send_cells(const BlockSpikes& spikes, const std::uint64_t* masks, std::int32_t* outbox) {
  for (std::size_t tile = 0; tile < spikes.tiles; ++tile) {
    Window window;
    const std::size_t end = (tile + 1) * spikes.cluster_size;
    for (std::size_t first = tile * spikes.cluster_size; first < end; first += rows_per_scan) {
      for (std::uint64_t active = active_rows(spikes.fired + first, end - first); active != 0;) {
        const std::size_t row = first + take_lowest(active);
        for (std::uint64_t bits = spikes.fired[row]; bits != 0;) {
          window.add(masks[row * row_width + take_lowest(bits)], 1);
        }
      }
    }
    window.add_to(outbox + tile * row_width);
  }
}

void collect_overlaps(const std::int32_t* outboxes, std::span<const std::size_t> overlaps,
                      std::size_t rows, float* inputs, std::size_t stride) {
  for (std::size_t cell = 0; cell < rows * row_width; cell += lanes) {
    Ints sum = hn::Zero(ints);
    for (const std::size_t start : overlaps) {
      sum = hn::Add(sum, hn::LoadU(ints, outboxes + start + cell));
    }
    hn::Store(hn::ConvertTo(floats, sum), floats,
              inputs + cell / row_width * stride + cell % row_width);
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

std::size_t GolgiExcitation::mask_words(const Parameters& parameters) {
  const std::size_t window = row_width + 2 * static_cast<std::size_t>(parameters.gr_go.reach);
  return (window + word_bits - 1) / word_bits;
}

GolgiExcitation::GolgiExcitation(const Parameters& parameters, Seed seed)
    : layout_(granule_layout(parameters)),
      by_cell_(parameters.gr_go.wiring == FibreWiring::cell),
      words_(mask_words(parameters)),
      sources_(by_cell_ ? layout_.slots() : layout_.tiles() * row_width),
      masks_(words_ * sources_),
      outbox_size_(block_width - row_width + words_ * word_bits),
      outbox_stride_(block_width + outbox_size_) {
  const int reach = parameters.gr_go.reach;
  for_each_fibre_contact(parameters, seed, [&](std::size_t sender, int offset) {
    const std::size_t source = by_cell_ ? layout_.slot_of(sender) : sender;
    const std::size_t bit = source % row_width + static_cast<std::size_t>(reach + offset);
    masks_[bit / word_bits * sources_ + source] |= std::uint64_t{1} << (bit % word_bits);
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
  std::int32_t* const outbox = &outboxes_[side][block * outbox_stride_ + block_width];
  std::fill_n(outbox, outbox_size_, 0);
  const std::size_t first = by_cell_ ? layout_.first_row(block) * row_width : block * block_width;
  const auto kernel =
      by_cell_ ? HWY_DYNAMIC_DISPATCH(send_cells) : HWY_DYNAMIC_DISPATCH(send_clusters);
  for (std::size_t word = 0; word < words_; ++word) {
    kernel(spikes, &masks_[word * sources_ + first], outbox + word * word_bits);
  }
}

void GolgiExcitation::prefetch(std::size_t block, std::size_t side) const {
  for (const std::size_t start : overlaps_[block]) {
    for (std::size_t entry = 0; entry <= block_width; entry += row_width) {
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
