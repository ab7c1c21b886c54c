#pragma once

#include <cstddef>
#include <memory>
#include <span>
#include <string>
#include <vector>

#include "blinksweep/model/observer.hpp"
#include "blinksweep/model/protocol.hpp"
#include "model/common/spike_buffer.hpp"
#include "model/readout/output_circuit.hpp"
#include "model/readout/parallel_fibres.hpp"
#include "model/readout/plasticity_rule.hpp"
#include "model/readout/ring_segments.hpp"

namespace blinksweep::model {

/// Readouts that take each step together, since their weights lie side by side. A readout is all
/// that hears the granular layer: weights, their plasticity, and the output circuit.
class ReadoutBank {
 public:
  struct Readout {
    Readout(const Protocol& point, Seed seed);

    const Protocol& protocol;
    OutputCircuit circuit;
    std::vector<FibreVolley> volleys;  // of the last step, for each Purkinje cell
    StepReport report;
    std::span<Observer* const> observers;
    bool running = true;
    std::string failure;
  };

  /// The count of points is a power of two, up to ParallelFibres::most_readouts. They learn by one
  /// rule, and must outlive it.
  ReadoutBank(std::span<const Protocol> points, Seed seed);
  ReadoutBank(ReadoutBank&&) = delete;  // its rule points to its fibres

  void advance(const SpikeBuffer& spikes, std::span<const SpikeBuffer::Step> steps);

  std::span<Readout> readouts() { return readouts_; }
  [[nodiscard]] std::vector<float> weights(std::size_t readout) const {
    return fibres_.weights(readout);
  }

  /// An upper estimate of one readout's memory.
  static double bytes(const Parameters& point);

 private:
  void begin_trial(std::size_t index, int trial);
  void finish_step(std::size_t index, const SpikeBuffer& spikes, const SpikeBuffer::Step& step);

  std::vector<Readout> readouts_;
  ParallelFibres fibres_;
  RingSegments segments_;
  std::unique_ptr<PlasticityRule> rule_;
};

}  // namespace blinksweep::model
