#include "model/ring_segments.hpp"

#include <algorithm>

#include "blinksweep/model/external_input.hpp"
#include "blinksweep/model/wiring.hpp"
#include "model/parallel_fibres.hpp"

namespace blinksweep::model {

double FibreVolley::lost_weight() const {
  return static_cast<double>(depression) * ParallelFibres::depression_unit;
}

double FibreVolley::weight() const {
  return std::max(0.0, static_cast<double>(spikes) - lost_weight());
}

RingSegments::RingSegments(const Parameters& parameters) {
  const GranuleLayout layout = granule_layout(parameters);
  for (std::size_t block = 0; block <= layout.blocks(); ++block) {
    block_cuts_.push_back(std::min(layout.clusters, block * GranuleLayout::block_width));
  }
  cuts_ = block_cuts_;
  for (int cell = 0; cell < parameters.ring.purkinje_cells; ++cell) {
    const std::size_t first = first_cluster_heard(parameters, cell);
    const std::size_t end = first + 2 * static_cast<std::size_t>(parameters.gr_pc.reach);
    windows_.push_back({first, end % layout.clusters, end >= layout.clusters});
    cuts_.insert(cuts_.end(), {first, end % layout.clusters});
  }
  std::sort(cuts_.begin(), cuts_.end());
  cuts_.erase(std::unique(cuts_.begin(), cuts_.end()), cuts_.end());

  const auto cluster_to_cut = [&](std::size_t& position) {
    position = static_cast<std::size_t>(std::lower_bound(cuts_.begin(), cuts_.end(), position) -
                                        cuts_.begin());
  };
  std::for_each(block_cuts_.begin(), block_cuts_.end(), cluster_to_cut);
  for (Window& window : windows_) {
    cluster_to_cut(window.first);
    cluster_to_cut(window.end);
  }
  totals_.resize(cuts_.size());
}

void RingSegments::sum_block(std::size_t block, const std::int32_t* counts,
                             const std::int32_t* depressions,
                             std::span<FibreVolley> segments) const {
  const std::size_t origin = block * GranuleLayout::block_width;
  for (std::size_t cut = block_cuts_[block]; cut < block_cuts_[block + 1]; ++cut) {
    std::int32_t spikes = 0;
    std::uint64_t depression = 0;
    for (std::size_t i = cuts_[cut] - origin; i < cuts_[cut + 1] - origin; ++i) {
      spikes += counts[i];
      depression += static_cast<std::uint32_t>(depressions[i]);
    }
    segments[cut] = {spikes, static_cast<std::int64_t>(depression)};
  }
}

FibreVolley RingSegments::sum_windows(std::span<const FibreVolley> segments,
                                      std::span<FibreVolley> heard) {
  FibreVolley ring;
  for (std::size_t cut = 0; cut < segments.size(); ++cut) {
    ring = ring + segments[cut];
    totals_[cut + 1] = ring;
  }
  for (std::size_t cell = 0; cell < windows_.size(); ++cell) {
    const Window& window = windows_[cell];
    heard[cell] =
        totals_[window.end] - totals_[window.first] + (window.wraps ? ring : FibreVolley{});
  }
  return ring;
}

}  // namespace blinksweep::model
