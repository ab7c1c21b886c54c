#include "model/readout/ring_segments.hpp"

#include "blinksweep/model/layout.hpp"

namespace blinksweep::model {

std::size_t first_cluster_heard(const Parameters& parameters, int purkinje_cell) {
  const std::int64_t clusters = parameters.ring.clusters;
  const std::int64_t centre = purkinje_cell * clusters / parameters.ring.purkinje_cells;
  return on_ring(centre - parameters.gr_pc.reach, clusters);
}

RingSegments::RingSegments(std::span<const Parameters> readouts) {
  const auto clusters = static_cast<std::size_t>(readouts.front().ring.clusters);
  std::vector<std::size_t> cuts{0, clusters};
  for (const Parameters& parameters : readouts) {
    std::vector<Window>& windows = windows_.emplace_back();
    for (int cell = 0; cell < parameters.ring.purkinje_cells; ++cell) {
      const std::size_t first = first_cluster_heard(parameters, cell);
      const std::size_t end = first + 2 * static_cast<std::size_t>(parameters.gr_pc.reach);
      windows.push_back({first, end % clusters, end >= clusters});
      cuts.insert(cuts.end(), {first, end % clusters});
    }
  }
  std::ranges::sort(cuts);
  cuts.erase(std::unique(cuts.begin(), cuts.end()), cuts.end());

  const auto cut_from = [&](std::size_t cluster) {
    return static_cast<std::uint32_t>(std::ranges::lower_bound(cuts, cluster) - cuts.begin());
  };
  for (std::vector<Window>& windows : windows_) {
    for (Window& window : windows)
      window = {cut_from(window.first), cut_from(window.end), window.wraps};
  }
  constexpr std::size_t width = GranuleLayout::block_width;
  for (std::size_t first = 0; first < clusters;) {
    const std::size_t start = first - first % width;
    const std::uint32_t cut = cut_from(first + 1);
    const std::size_t end = std::min(cuts[cut], start + width);
    pieces_.push_back({static_cast<std::uint16_t>(first - start),
                       static_cast<std::uint16_t>(end == clusters ? width : end - start),
                       end == cuts[cut] ? cut : 0});
    first = end;
  }
  spikes_.resize(cuts.size());
  depression_.resize(cuts.size() * readouts.size());
}

FibreVolley RingSegments::sum_windows(std::size_t readout, std::span<FibreVolley> volleys) const {
  const auto up_to = [&](std::size_t cut) {
    return FibreVolley{spikes_[cut], depression_[cut * windows_.size() + readout]};
  };
  const FibreVolley ring = up_to(spikes_.size() - 1);
  for (std::size_t cell = 0; cell < volleys.size(); ++cell) {
    const Window& window = windows_[readout][cell];
    const FibreVolley first = up_to(window.first);
    const FibreVolley end = up_to(window.end);
    const FibreVolley turn = window.wraps ? ring : FibreVolley{};
    volleys[cell] = {turn.spikes + end.spikes - first.spikes,
                     turn.depression + end.depression - first.depression};
  }
  return ring;
}

}  // namespace blinksweep::model
