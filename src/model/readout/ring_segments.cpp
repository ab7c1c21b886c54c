#include "model/readout/ring_segments.hpp"

#include "blinksweep/model/layout.hpp"

namespace blinksweep::model {

RingSegments::RingSegments(std::span<const Parameters> readouts) : ring_(readouts) {
  const std::vector<std::size_t>& cuts = ring_.cuts;
  const std::size_t clusters = cuts.back();
  constexpr std::size_t width = GranuleLayout::block_width;
  for (std::size_t first = 0; first < clusters;) {
    const std::size_t start = first - first % width;
    const auto cut = static_cast<std::uint32_t>(ring_.cut_from(first + 1));
    const std::size_t end = std::min(cuts[cut], start + width);
    pieces_.push_back({static_cast<std::uint16_t>(first - start),
                       static_cast<std::uint16_t>(end == clusters ? width : end - start),
                       end == cuts[cut] ? cut : 0});
    first = end;
  }
  spikes_.resize(cuts.size());
  depression_.resize(cuts.size() * readouts.size());
}

FibreVolley RingSegments::sum_windows(std::size_t readout, WindowSums& sums) const {
  const auto up_to = [&](std::size_t cut) {
    return FibreVolley{spikes_[cut], depression_[cut * ring_.windows.size() + readout]};
  };
  const FibreVolley ring = up_to(spikes_.size() - 1);
  const std::vector<RingCuts::Window>& windows = ring_.windows[readout];
  for (std::size_t cell = 0; cell < windows.size(); ++cell) {
    const RingCuts::Window& window = windows[cell];
    const FibreVolley first = up_to(window.first);
    const FibreVolley end = up_to(window.end);
    const FibreVolley turn = window.wraps ? ring : FibreVolley{};
    const FibreVolley volley{turn.spikes + end.spikes - first.spikes,
                             turn.depression + end.depression - first.depression};
    sums.weight[cell] = static_cast<float>(volley.weight());
    sums.spikes[cell] = static_cast<float>(volley.spikes);
  }
  return ring;
}

}  // namespace blinksweep::model
