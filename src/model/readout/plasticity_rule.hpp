#pragma once

#include <cstddef>
#include <cstdint>
#include <memory>
#include <span>
#include <vector>

#include "blinksweep/model/parameters.hpp"
#include "model/common/spike_buffer.hpp"
#include "model/readout/cluster_weights.hpp"
#include "model/readout/olive_window.hpp"
#include "model/readout/parallel_fibres.hpp"
#include "model/readout/ring_segments.hpp"

namespace blinksweep::model {

/// One step's changes of J / J_0, summed over a readout's granule cells.
struct WeightChange {
  double ltd = 0;  // negative
  double ltp = 0;
};

/// How the parallel fibres of a bank's readouts learn. In each step, the bank calls begin_step for
/// each running readout, then transmit once, and then end_step for each.
class PlasticityRule {
 public:
  explicit PlasticityRule(std::span<const Parameters> readouts);
  virtual ~PlasticityRule() = default;

  /// Takes the learning rates of another phase.
  void change_to(std::size_t readout, const Plasticity& plasticity);

  virtual void begin_step(std::size_t readout, const SpikeBuffer::Step& step, bool olive_fired) = 0;
  /// Sums what the step's spikes carry into `segments`, and changes the fibres that fired.
  virtual void transmit(const SpikeBuffer& spikes, const SpikeBuffer::Step& step,
                        RingSegments& segments) = 0;
  /// Makes any other change. `carried` is what the spikes of the whole ring carried.
  virtual WeightChange end_step(std::size_t readout, const SpikeBuffer& spikes,
                                const SpikeBuffer::Step& step, const FibreVolley& carried) = 0;

 protected:
  /// What every rule keeps for one readout.
  struct Learner {
    /// As OliveWindow::advance.
    double hear_olive(std::int64_t step, bool fired) {
      olive_fired = fired;
      return window.advance(step, fired);
    }
    /// ltd_rate W, for a fibre's spike 0, 1, 2 ... steps before the olive's.
    std::span<const float> recent_rates();

    OliveWindow window;
    Plasticity plasticity;
    bool olive_fired = false;             // in this step
    std::vector<float> known_rates = {};  // filled when needed
  };
  std::vector<Learner> learners;
};

template <class SomeRule>
std::unique_ptr<PlasticityRule> make_rule(std::span<const Parameters> readouts,
                                          ParallelFibres& fibres) {
  return std::make_unique<SomeRule>(readouts, fibres);
}

/// One line of the table of rules.
struct RuleInfo {
  /// For readouts with these values. The fibres must outlive the rule.
  std::unique_ptr<PlasticityRule> (*make)(std::span<const Parameters> readouts,
                                          ParallelFibres& fibres);
  /// Whether every spike of a fibre potentiates, and every pair of spikes depresses. If not, a
  /// spike that a window reaches only depresses, and the olive's latest spike acts alone in its
  /// step.
  bool counts_every_spike;
  /// For drafts: changes each cluster's weight as the rule would change the mean of its cells'.
  WeightChange (*change_clusters)(const Plasticity& plasticity, ClusterSpikes spikes,
                                  ClusterWeights& weights);
};

/// The rule that a point learns by.
const RuleInfo& rule_of(const Parameters& point);

}  // namespace blinksweep::model
