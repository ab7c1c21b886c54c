#include "model/granular/golgi_inhibition.hpp"

#include <algorithm>
#include <cstring>
#include <numeric>
#include <utility>

namespace blinksweep::model {
namespace {

constexpr std::size_t block_width = GranuleLayout::block_width;

}  // namespace

GolgiInhibition::GolgiInhibition(GranuleLayout layout, const GolgiContacts& contacts)
    : bundles_(layout.blocks()) {
  for (std::size_t block = 0; block < layout.blocks(); ++block) {
    std::vector<std::pair<std::uint32_t, std::uint8_t>> by_golgi;
    for (std::size_t cluster = 0; cluster < layout.clusters_in(block); ++cluster) {
      for (const std::uint32_t golgi : contacts[block * block_width + cluster]) {
        by_golgi.emplace_back(golgi, cluster);
      }
    }
    std::sort(by_golgi.begin(), by_golgi.end());

    std::vector<Bundle>& bundles = bundles_[block];
    for (const auto& [golgi, cluster] : by_golgi) {
      if (bundles.empty() || bundles.back().source_block != golgi / block_width) {
        bundles.emplace_back().source_block = golgi / block_width;
      }
      ++bundles.back().starts[golgi % block_width + 1];
      bundles.back().clusters.push_back(cluster);
    }
    for (Bundle& bundle : bundles) {
      std::partial_sum(bundle.starts.begin(), bundle.starts.end(), bundle.starts.begin());
    }
  }
}

void GolgiInhibition::collect(std::size_t block, std::span<const RowBits> fired,
                              std::span<std::int32_t, block_width> counts) const {
  for (const Bundle& bundle : bundles_[block]) {
    std::uint64_t bits = 0;
    std::memcpy(&bits, &fired[bundle.source_block * GranuleLayout::tiles_per_block], sizeof bits);
    for_each_bit(bits, [&](std::size_t golgi) {
      const std::uint32_t end = bundle.starts[golgi + 1];
      for (std::uint32_t i = bundle.starts[golgi]; i < end; ++i) ++counts[bundle.clusters[i]];
    });
  }
}

}  // namespace blinksweep::model
