#pragma once

#include <cstddef>
#include <cstdint>
#include <deque>
#include <optional>
#include <span>
#include <vector>

#include "model/common/spike_buffer.hpp"
#include "model/granular/granular_layer.hpp"
#include "model/network.hpp"
#include "model/readout/readout_bank.hpp"

namespace blinksweep::model {

/// The threads take the granular layer through a stretch of steps together, and divide its readers:
/// the banks of readouts and the layer's observers, each of which goes through that stretch alone.
class ExactNetwork final : public Network {
 public:
  /// The layer follows `longest`. With no points, it runs alone until it has a fault. The protocols
  /// must outlive the network.
  ExactNetwork(const Protocol& longest, std::span<const Protocol> points, Seed seed, int threads);

  bool run(std::int64_t steps, std::span<GranularObserver* const> observers,
           const Simulation::Poll& poll) override;
  [[nodiscard]] std::vector<float> layer_potentials(CellKind kind) const override {
    return layer_.potentials(kind);
  }
  [[nodiscard]] CellState layer_state_of(CellId cell) const override {
    return layer_.state_of(cell, steps_done_);
  }
  [[nodiscard]] std::vector<float> weights(std::size_t readout) const override {
    return weights_in(banks_, readout);
  }

  [[nodiscard]] std::int64_t steps_done() const { return steps_done_; }
  [[nodiscard]] std::optional<GranularLayer::Fault> fault() const { return layer_.fault(); }

  /// A thread takes whole blocks of the layer.
  static std::size_t usable_threads(int threads, GranuleLayout layout);
  /// An upper estimate of its memory. The layer is the first point's, and serves all.
  static double bytes(std::span<const Parameters> points, int threads, bool with_readouts);

 private:
  struct Run;

  void work(Run& run, std::size_t thread, std::size_t threads);
  void read(const Run& run, std::size_t begin, std::size_t end, std::size_t thread,
            std::size_t threads);
  void end_stretch(Run& run);
  std::int64_t keep_layer_current();
  void plan_stretch(Run& run);

  const Protocol& longest_;
  std::deque<int> layer_changes_;  // the trials still to come that give the layer other values
  SpikeBuffer spikes_;
  std::size_t threads_;
  GranularLayer layer_;
  std::deque<ReadoutBank> banks_;
  std::int64_t steps_done_ = 0;
};

}  // namespace blinksweep::model
