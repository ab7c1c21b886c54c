#include "model/draft/cluster_learning.hpp"

#include <algorithm>
#include <utility>

namespace blinksweep::model {

ClusterLearning::ClusterLearning(const Parameters& parameters)
    : rule_(rule_of(parameters)),
      plasticity_(parameters.plasticity),
      window_(plasticity_),
      weights_(granule_layout(parameters)),
      window_sums_(1 + (window_history(plasticity_) + chunk_length - 1) / chunk_length) {
  potentiating_.fill(1);
}

void ClusterLearning::note_window(std::size_t place, bool fired, double sum) {
  if (!rule_.counts_every_spike) potentiating_[place] = 0;
  if (rule_.counts_every_spike || !fired) window_sums_[0][place] += static_cast<float>(sum);
  chunks_reached_ = std::max<std::size_t>(chunks_reached_, 1);
  if (!fired) return;

  ++olive_spikes_;
  if (window_by_lag_.empty()) window_by_lag_ = window_.by_lag(1);
  std::size_t back = chunk_length - 1 - place;  // steps before this chunk's last
  for (const float value : window_by_lag_) {
    window_sums_[back / chunk_length][chunk_length - 1 - back % chunk_length] += value;
    ++back;
  }
  chunks_reached_ = std::max(chunks_reached_, (back + chunk_length - 1) / chunk_length);
}

WeightChange ClusterLearning::end_chunk(Shared& shared) {
  const std::size_t reached = std::exchange(chunks_reached_, 0);
  if (reached == 0)
    return rule_.change_clusters(plasticity_, {shared.spikes.data(), nullptr}, weights_);

  const float* potentiating = shared.spikes.data();
  if (!rule_.counts_every_spike) {
    std::ranges::fill(shared.scratch_potentiating, 0);
    if (potentiating_ != ByStep{})
      shared.recent[0].add_over_steps(potentiating_, shared.scratch_potentiating.data());
    potentiating = shared.scratch_potentiating.data();
  }
  std::ranges::fill(shared.scratch_window, 0);
  for (std::size_t back = 0; back < std::min(reached, shared.recent.size()); ++back)
    shared.recent[back].add_over_steps(window_sums_[back], shared.scratch_window.data());
  potentiating_.fill(1);
  std::fill_n(window_sums_.begin(), reached, ByStep{});
  const ClusterSpikes spikes{potentiating, shared.scratch_window.data(),
                             std::exchange(olive_spikes_, 0)};
  return rule_.change_clusters(plasticity_, spikes, weights_);
}

}  // namespace blinksweep::model
