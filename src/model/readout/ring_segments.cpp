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
  std::sort(cuts.begin(), cuts.end());
  cuts.erase(std::unique(cuts.begin(), cuts.end()), cuts.end());

  const auto cut_from = [&](std::size_t cluster) {
    return static_cast<std::uint32_t>(std::lower_bound(cuts.begin(), cuts.end(), cluster) -
                                      cuts.begin());
  };
  for (std::vector<Window>& windows : windows_) {
    for (Window& window : windows)
      window = {cut_from(window.first), cut_from(window.end), window.wraps};
  }
  for (std::size_t cluster = 0; cluster < clusters; ++cluster)
    next_cut_.push_back(cut_from(cluster + 1));
  next_cut_.resize(clusters + GranuleLayout::block_width);
  spikes_.resize(cuts.size());
  depression_.resize(cuts.size() * readouts.size());
}

RingSegments::Totals RingSegments::begin_totals() {
  std::fill(spikes_.begin(), spikes_.end(), 0);
  return {next_cut_.data(), spikes_.data(), depression_.data()};
}

void RingSegments::end_totals() {
  const std::size_t readouts = windows_.size();
  for (std::size_t cut = 1; cut < spikes_.size(); ++cut) {
    if (spikes_[cut] != 0) continue;
    spikes_[cut] = spikes_[cut - 1];
    std::copy_n(&depression_[(cut - 1) * readouts], readouts, &depression_[cut * readouts]);
  }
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
