#include "model/thread_share.hpp"

#include <algorithm>

#include "blinksweep/model/external_input.hpp"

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

ThreadGaps::ThreadGaps(std::size_t blocks, std::size_t threads) {
  const std::size_t gap = threads == 1 ? 0 : 4096;  // 16 kB
  for (std::size_t thread = 0; thread < threads; ++thread) {
    before_.resize(first_block(blocks, thread + 1, threads), thread * gap);
  }
  before_.push_back(threads * gap);
}

}  // namespace blinksweep::model
