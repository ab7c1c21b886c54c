#include "model/granular/thread_share.hpp"

#include <algorithm>

#include "blinksweep/model/layout.hpp"

namespace blinksweep::model {
namespace {

std::size_t first_block(std::size_t blocks, std::size_t thread, std::size_t threads) {
  return blocks * thread / threads;
}

}  // namespace

ThreadShare::ThreadShare(const Parameters& parameters, std::size_t thread, std::size_t threads) {
  constexpr std::size_t width = GranuleLayout::block_width;
  const GranuleLayout layout = granule_layout(parameters);
  const std::size_t begin = first_block(layout.blocks(), thread, threads);
  const std::size_t end = first_block(layout.blocks(), thread + 1, threads);
  const std::size_t end_cluster = std::min(layout.clusters, end * width);
  // A cluster hears the Golgi cells of both its boundaries, hence one more.
  const auto reach =
      static_cast<std::size_t>(std::max(parameters.go_gr.reach + 1, parameters.gr_go.reach));

  for (std::size_t block = begin; block < end; ++block) {
    const bool enclosed =
        block * width >= begin * width + reach && (block + 1) * width + reach <= end_cluster;
    (threads == 1 || enclosed ? inner : edges).push_back(block);
  }
}

std::vector<std::size_t> block_starts(std::size_t blocks, std::size_t block_size,
                                      std::size_t threads) {
  constexpr std::size_t gap = 4096;  // 16 kB
  std::vector<std::size_t> starts;
  for (std::size_t thread = 0; thread < threads; ++thread) {
    while (starts.size() < first_block(blocks, thread + 1, threads)) {
      starts.push_back(starts.size() * block_size + thread * gap);
    }
  }
  starts.push_back(starts.back() + block_size);
  return starts;
}

}  // namespace blinksweep::model
