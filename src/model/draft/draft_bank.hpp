#pragma once

#include <cstddef>
#include <cstdint>
#include <span>
#include <vector>

#include "blinksweep/model/protocol.hpp"
#include "model/common/aligned_array.hpp"
#include "model/draft/cluster_learning.hpp"
#include "model/draft/recording.hpp"
#include "model/readout/readout.hpp"
#include "model/readout/ring_cuts.hpp"

namespace blinksweep::model {

/// Draft readouts that read each chunk of a recording together. What a chunk's spikes carry is
/// summed at its start, for all its steps at once. Each circuit then goes through those steps.
class DraftBank {
 public:
  static constexpr std::size_t most_readouts = 16;
  /// Whether their Purkinje cells hear the same clusters.
  static bool can_hold_both(const Parameters& a, const Parameters& b);

  /// The points must outlive it.
  DraftBank(std::span<const Protocol> points, Seed seed);

  /// Some steps that lie within one trial, or within the preparation.
  struct Steps {
    std::int64_t first;
    int count;
    Moment moment;       // of the first
    int recorded_trial;  // whose spikes they have
  };
  void advance(const Recording& recording, Steps steps);

  [[nodiscard]] std::size_t size() const { return readouts_.size(); }
  std::span<Readout> readouts() { return readouts_; }
  [[nodiscard]] std::vector<float> weights(std::size_t readout) const {
    return learning_[readout].weights().by_cell();
  }

  /// An upper estimate of one readout's memory.
  static double bytes(const Parameters& point);

 private:
  /// What the spikes of a chunk carry under one set of weights.
  struct Carried {
    std::vector<ByStep> totals;  // by cut
    /// [step][Purkinje cell]. Circuits hear a step late, so the last chunk's last step is first.
    AlignedArray<float> by_window;
  };

  void begin_chunk(const CountChunk& chunk);
  void advance_readout(std::size_t index, const Steps& steps);

  RingCuts ring_;
  std::size_t stride_;  // of a step in Carried::by_window
  std::vector<Readout> readouts_;
  std::vector<ClusterLearning> learning_;
  std::vector<Carried> carried_;
  AlignedArray<float> ones_;  // the weights that count spikes
  Carried spikes_;
  std::vector<CountChunk::RingSum> sums_;
  std::size_t chunks_needed_ = 0;
  ClusterLearning::Shared shared_;
};

}  // namespace blinksweep::model
