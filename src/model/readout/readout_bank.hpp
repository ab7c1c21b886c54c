#pragma once

#include <cstddef>
#include <memory>
#include <span>
#include <vector>

#include "blinksweep/model/observer.hpp"
#include "blinksweep/model/protocol.hpp"
#include "model/common/spike_buffer.hpp"
#include "model/readout/parallel_fibres.hpp"
#include "model/readout/plasticity_rule.hpp"
#include "model/readout/readout.hpp"
#include "model/readout/ring_segments.hpp"

namespace blinksweep::model {

/// Exact readouts that take each step together, since their weights lie side by side.
class ReadoutBank {
 public:
  /// The count of points is a power of two, up to ParallelFibres::most_readouts. They learn by one
  /// rule, and must outlive it.
  ReadoutBank(std::span<const Protocol> points, Seed seed);
  ReadoutBank(ReadoutBank&&) = delete;  // its rule points to its fibres

  void advance(const SpikeBuffer& spikes, std::span<const SpikeBuffer::Step> steps);

  [[nodiscard]] std::size_t size() const { return readouts_.size(); }
  std::span<Readout> readouts() { return readouts_; }
  [[nodiscard]] std::vector<float> weights(std::size_t readout) const {
    return fibres_.weights(readout);
  }

  /// An upper estimate of one readout's memory.
  static double bytes(const Parameters& point);

 private:
  void finish_step(std::size_t index, const SpikeBuffer& spikes, const SpikeBuffer::Step& step);

  std::vector<Readout> readouts_;
  std::vector<WindowSums> heard_;  // of the last step, by readout
  ParallelFibres fibres_;
  RingSegments segments_;
  std::unique_ptr<PlasticityRule> rule_;
};

}  // namespace blinksweep::model
