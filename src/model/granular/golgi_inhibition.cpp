#include "model/granular/golgi_inhibition.hpp"

#include <algorithm>
#include <cstring>
#include <numeric>
#include <utility>

#include "model/common/aligned_array.hpp"

namespace blinksweep::model {
namespace {}  // namespace

GolgiInhibition::GolgiInhibition(GranuleLayout layout, const GolgiContacts& contacts) {
  for (std::size_t block = 0; block < layout.blocks(); ++block) {
    std::vector<std::pair<std::uint32_t, std::uint8_t>> by_golgi;
    for (std::size_t cluster = 0; cluster < layout.clusters_in(block); ++cluster) {
      for (const std::uint32_t golgi : contacts[block * GranuleLayout::block_width + cluster]) {
        by_golgi.emplace_back(golgi, cluster);
      }
    }
    std::ranges::sort(by_golgi);

    first_bundles_.push_back(contact_groups_.size());
    for (const auto& [golgi, cluster] : by_golgi) {
      if (contact_groups_.size() == first_bundles_.back() ||
          sources_.back().block != golgi / GranuleLayout::block_width) {
        sources_.push_back({golgi / GranuleLayout::block_width, 0});
        contact_groups_.emplace_back();
      }
      sources_.back().connected |= std::uint64_t{1} << golgi % GranuleLayout::block_width;
      ++contact_groups_.back().starts[golgi % GranuleLayout::block_width + 1];
      contact_groups_.back().clusters.push_back(cluster);
    }
  }
  first_bundles_.push_back(contact_groups_.size());
  for (ContactGroup& group : contact_groups_) {
    std::partial_sum(group.starts.begin(), group.starts.end(), group.starts.begin());
  }
}

const std::int32_t* GolgiInhibition::collect(std::size_t block, std::span<const RowBits> fired,
                                             Counts& scratch) const {
  alignas(cache_line) static constexpr Counts none{};
  const std::int32_t* counts = none.data();
  for (std::size_t index = first_bundles_[block]; index < first_bundles_[block + 1]; ++index) {
    std::uint64_t bits = 0;
    std::memcpy(&bits, &fired[sources_[index].block * GranuleLayout::tiles_per_block], sizeof bits);
    bits &= sources_[index].connected;
    if (bits == 0) continue;
    if (std::exchange(counts, scratch.data()) == none.data()) scratch = none;
    const ContactGroup& group = contact_groups_[index];
    for_each_bit(bits, [&](std::size_t golgi) {
      const std::uint32_t end = group.starts[golgi + 1];
      for (std::uint32_t i = group.starts[golgi]; i < end; ++i) ++scratch[group.clusters[i]];
    });
  }
  return counts;
}

}  // namespace blinksweep::model
