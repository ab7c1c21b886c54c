#pragma once

#include <array>
#include <cstddef>
#include <cstdint>
#include <span>
#include <vector>

#include "blinksweep/model/layout.hpp"
#include "model/common/aligned_array.hpp"
#include "model/granular/golgi_excitation.hpp"

namespace blinksweep::model {

/// Parallel fibres that reach the Golgi cells one by one.
///
/// The Golgi cells that a block can reach form a stretch of the ring (112 by default), so a
/// cell's contacts are a bit mask, and delivery is a masked add. Each block leaves its counts
/// in its own outbox; in the next step, each block collects from the outboxes that overlap it.
class CellFibres : public GolgiExcitation {
 public:
  /// A wider stretch is served in several windows.
  static constexpr std::size_t window_width = 128;
  /// Bit b of byte i is Golgi cell 16 b + i of the window, so a vector tests one bit of each byte.
  using Contacts = std::array<std::uint8_t, window_width / 8>;
  using Count = std::uint16_t;  // a block has at most 64,000 cells

  CellFibres(const Parameters& parameters, Seed seed);
  static double bytes(const Parameters& parameters);

  void send(std::size_t block, std::span<const Slot> cells, const Slot* counts,
            std::size_t side) override;
  void collect(std::size_t block, std::size_t side, float* inputs,
               std::size_t stride) const override;

 private:
  void find_overlaps(std::int64_t reach);

  GranuleLayout layout_;
  std::size_t windows_;
  AlignedArray<Contacts> contacts_;  // [window][slot]
  /// An outbox has a block's width of zeros on each side, so any overlap is read at full width.
  std::size_t outbox_stride_;
  std::array<AlignedArray<Count>, 2> outboxes_;
  std::vector<std::vector<std::size_t>> overlaps_;  // for each block, where to read in outboxes_
};

}  // namespace blinksweep::model
