#pragma once

#include <cstddef>
#include <memory>
#include <span>

#include "blinksweep/model/parameters.hpp"
#include "model/common/spike_buffer.hpp"
#include "model/readout/cluster_weights.hpp"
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
  virtual ~PlasticityRule() = default;

  /// Takes the learning rates of another trial.
  virtual void change_to(std::size_t readout, const Plasticity& plasticity) = 0;

  virtual void begin_step(std::size_t readout, const SpikeBuffer::Step& step, bool olive_fired) = 0;
  /// Sums what the step's spikes carry into `segments`, and changes the fibres that fired.
  virtual void transmit(const SpikeBuffer& spikes, const SpikeBuffer::Step& step,
                        RingSegments& segments) = 0;
  /// Makes any other change. `carried` is what the spikes of the whole ring carried.
  virtual WeightChange end_step(std::size_t readout, const SpikeBuffer& spikes,
                                const SpikeBuffer::Step& step, const FibreVolley& carried) = 0;
};

/// One line of the table of rules.
struct RuleInfo {
  /// For readouts with these values. The fibres must outlive the rule.
  std::unique_ptr<PlasticityRule> (*make)(std::span<const Parameters> readouts,
                                          ParallelFibres& fibres);
  /// How many steps back it looks at the granule cells' spikes.
  std::size_t (*history)(const Plasticity& plasticity);
  /// For drafts: changes each cluster's weight as the rule would change the mean of its cells'.
  WeightChange (*change_clusters)(const Plasticity& plasticity, ClusterSpikes spikes,
                                  ClusterWeights& weights);
};

/// The rule that a point learns by.
const RuleInfo& rule_of(const Parameters& point);

}  // namespace blinksweep::model
