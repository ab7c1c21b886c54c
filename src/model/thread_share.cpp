#include "model/thread_share.hpp"

#include <algorithm>

#include "blinksweep/model/external_input.hpp"

namespace blinksweep::model {

ThreadShare::ThreadShare(const Parameters& parameters, std::size_t thread, std::size_t threads) {
  constexpr std::size_t width = GranuleLayout::block_width;
  const GranuleLayout layout = granule_layout(parameters);
  const std::size_t begin = layout.blocks() * thread / threads;
  const std::size_t end = layout.blocks() * (thread + 1) / threads;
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

}  // namespace blinksweep::model
