#pragma once

#include <cstddef>
#include <cstdint>
#include <deque>
#include <vector>

#include "model/draft/count_chunk.hpp"
#include "model/readout/cluster_weights.hpp"
#include "model/readout/olive_window.hpp"
#include "model/readout/plasticity_rule.hpp"

namespace blinksweep::model {

/// How one draft readout learns. Through a chunk, it notes what each step's spikes count for. At
/// the chunk's end, the rule changes the weights.
class ClusterLearning {
 public:
  explicit ClusterLearning(const Parameters& parameters);

  /// Takes the learning rates of another trial.
  void change_to(const Plasticity& plasticity) { plasticity_ = plasticity; }

  /// Call once for each step, with its place in its chunk.
  void hear_olive(std::int64_t step, std::size_t place, bool fired) {
    const double sum = window_.advance(step, fired);
    if (fired || sum != 0) note_window(place, fired, sum);
  }

  /// What several readouts can share at a chunk's end. Each array is by cluster.
  struct Shared {
    std::deque<CountChunk> recent;  // the latest first, for as far as any readout looks back
    AlignedArray<float> spikes;     // in the latest
    AlignedArray<float> scratch_potentiating, scratch_window;
  };
  WeightChange end_chunk(Shared& shared);

  /// How many chunks it needs in Shared::recent.
  [[nodiscard]] std::size_t chunks_needed() const { return window_sums_.size(); }
  [[nodiscard]] const ClusterWeights& weights() const { return weights_; }

 private:
  void note_window(std::size_t place, bool fired, double sum);

  const RuleInfo& rule_;
  Plasticity plasticity_;
  OliveWindow window_;
  std::vector<float> window_by_lag_;  // filled when needed
  ClusterWeights weights_;
  ByStep potentiating_;              // 1 or 0, for this chunk's steps
  std::vector<ByStep> window_sums_;  // for this chunk's steps, and then for earlier chunks'
  std::size_t chunks_reached_ = 0;   // of those, by a window
  int olive_spikes_ = 0;             // in this chunk
};

}  // namespace blinksweep::model
