#include "model/readout/ring_cuts.hpp"

#include <algorithm>
#include <cstdint>

#include "blinksweep/model/layout.hpp"

namespace blinksweep::model {

std::size_t first_cluster_heard(const Parameters& parameters, int purkinje_cell) {
  const std::int64_t clusters = parameters.ring.clusters;
  const std::int64_t centre = purkinje_cell * clusters / parameters.ring.purkinje_cells;
  return on_ring(centre - parameters.gr_pc.reach, clusters);
}

RingCuts::RingCuts(std::span<const Parameters> readouts) {
  const auto clusters = static_cast<std::size_t>(readouts.front().ring.clusters);
  cuts = {0, clusters};
  for (const Parameters& parameters : readouts) {
    std::vector<Window>& own = windows.emplace_back();
    for (int cell = 0; cell < parameters.ring.purkinje_cells; ++cell) {
      const std::size_t first = first_cluster_heard(parameters, cell);
      const std::size_t end = first + 2 * static_cast<std::size_t>(parameters.gr_pc.reach);
      own.push_back({first, end % clusters, end >= clusters});
      cuts.insert(cuts.end(), {first, end % clusters});
    }
  }
  std::ranges::sort(cuts);
  cuts.erase(std::unique(cuts.begin(), cuts.end()), cuts.end());
  for (std::vector<Window>& own : windows) {
    for (Window& window : own)
      window = {cut_from(window.first), cut_from(window.end), window.wraps};
  }
}

std::size_t RingCuts::cut_from(std::size_t cluster) const {
  return static_cast<std::size_t>(std::ranges::lower_bound(cuts, cluster) - cuts.begin());
}

}  // namespace blinksweep::model
