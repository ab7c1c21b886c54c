#pragma once

#include <array>
#include <cstddef>
#include <cstdint>
#include <span>
#include <vector>

#include "blinksweep/model/granular/wiring.hpp"
#include "blinksweep/model/layout.hpp"

namespace blinksweep::model {

/// Carries Golgi spikes to the clusters. Contacts are filed under the block that they reach, so
/// each thread writes only its own clusters.
class GolgiInhibition {
 public:
  GolgiInhibition(GranuleLayout layout, const GolgiContacts& contacts);

  /// The spikes that reach each of a block's clusters. `fired` is padded to whole blocks. The
  /// answer may lie in `scratch`.
  using Counts = std::array<std::int32_t, GranuleLayout::block_width>;
  const std::int32_t* collect(std::size_t block, std::span<const RowBits> fired,
                              Counts& scratch) const;

 private:
  /// The contacts from one block of Golgi cells to one block of clusters.
  struct ContactGroup {
    std::array<std::uint32_t, GranuleLayout::block_width + 1> starts{};  // by Golgi cell
    std::vector<std::uint8_t> clusters;
  };
  /// Apart from the bundles, which most steps never touch.
  struct Source {
    std::size_t block;
    std::uint64_t connected;  // a bit for each of its Golgi cells
  };

  std::vector<std::size_t> first_bundles_;  // by the block reached, and their end
  std::vector<Source> sources_;
  std::vector<ContactGroup> contact_groups_;
};

}  // namespace blinksweep::model
