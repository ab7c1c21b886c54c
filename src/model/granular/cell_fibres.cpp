#include "model/granular/cell_fibres.hpp"

#include "blinksweep/model/granular/wiring.hpp"

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "model/granular/cell_fibres.cpp"
#include <hwy/foreach_target.h>

#include "model/common/simd-inl.h"

HWY_BEFORE_NAMESPACE();
namespace blinksweep::model::HWY_NAMESPACE {

using Contacts = CellFibres::Contacts;
using Count = CellFibres::Count;

/// The counts of a window of Golgi cells, held in registers.
class Window {
 public:
  HWY_INLINE Window() {
    for (auto& part : counts_) part = hn::Zero(tag);
  }

  HWY_INLINE void add(const Contacts& contacts) {
    const hn::Rebind<std::uint8_t, decltype(tag)> bytes;
    for (std::size_t first = 0; first < contacts.size(); first += width) {
      const auto bits = hn::PromoteTo(tag, hn::LoadU(bytes, &contacts[first]));
      HWY_UNROLL(8)
      for (std::size_t bit = 0; bit < 8; ++bit) {
        auto& part = counts_[(bit * contacts.size() + first) / width];
        const auto reached = hn::TestBit(bits, hn::Set(tag, static_cast<Count>(1U << bit)));
        part = hn::Sub(part, hn::VecFromMask(tag, reached));
      }
    }
  }

  HWY_INLINE void write(Count* outbox) const {
    for (std::size_t part = 0; part < counts_.size(); ++part) {
      hn::Store(counts_[part], tag, outbox + part * width);
    }
  }

 private:
  static constexpr hn::CappedTag<Count, sizeof(Contacts)> tag{};
  static constexpr std::size_t width = hn::MaxLanes(tag);
  std::array<hn::Vec<decltype(tag)>, CellFibres::window_width / width> counts_;
};

void send_cells(std::span<const Slot> cells, const Contacts* contacts, Count* outbox) {
  Window window;
  for (const Slot cell : cells) window.add(contacts[cell]);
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

HWY_EXPORT(send_cells);
HWY_EXPORT(collect_overlaps);

constexpr std::size_t block_width = GranuleLayout::block_width;

std::size_t windows_of(const Parameters& parameters) {
  const std::size_t reached = block_width + 2 * static_cast<std::size_t>(parameters.gr_go.reach);
  return (reached + CellFibres::window_width - 1) / CellFibres::window_width;
}

}  // namespace

double CellFibres::bytes(const Parameters& parameters) {
  const GranuleLayout layout = granule_layout(parameters);
  return static_cast<double>(windows_of(parameters) * sizeof(Contacts) *
                             (layout.slots() + layout.clusters));
}

CellFibres::CellFibres(const Parameters& parameters, Seed seed)
    : layout_(granule_layout(parameters)),
      windows_(windows_of(parameters)),
      contacts_(windows_ * layout_.slots()),
      outbox_stride_(block_width + windows_ * window_width) {
  const int reach = parameters.gr_go.reach;
  for_each_fibre_contact(parameters, seed, [&](std::size_t cell, int offset) {
    const std::size_t cluster = cell / layout_.cluster_size;
    const std::size_t bit = cluster % block_width + static_cast<std::size_t>(reach + offset);
    Contacts& contacts = contacts_[bit / window_width * layout_.slots() + layout_.slot_of(cell)];
    contacts[bit % contacts.size()] |= 1U << (bit % window_width / contacts.size());
  });
  for (auto& side : outboxes_) side.resize(layout_.blocks() * outbox_stride_ + block_width);
  find_overlaps(reach);
}

void CellFibres::find_overlaps(std::int64_t reach) {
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

void CellFibres::send(std::size_t block, std::span<const Slot> cells, const Slot* /*counts*/,
                      std::size_t side) {
  Count* const outbox = &outboxes_[side][block * outbox_stride_ + block_width];
  const auto kernel = HWY_DYNAMIC_DISPATCH(send_cells);
  for (std::size_t window = 0; window < windows_; ++window) {
    kernel(cells, &contacts_[window * layout_.slots() + layout_.first_slot(block)],
           outbox + window * window_width);
  }
}

void CellFibres::collect(std::size_t block, std::size_t side, float* inputs,
                         std::size_t stride) const {
  const auto kernel = HWY_DYNAMIC_DISPATCH(collect_overlaps);
  kernel(outboxes_[side].data(), overlaps_[block], layout_.tiles_in(block), inputs, stride);
}

}  // namespace blinksweep::model
#endif
