#pragma once

#include <cstddef>
#include <cstdint>
#include <deque>
#include <memory>
#include <optional>
#include <span>
#include <vector>

#include "model/draft/draft_bank.hpp"
#include "model/draft/recording.hpp"
#include "model/exact_network.hpp"
#include "model/network.hpp"

namespace blinksweep::model {

/// The layer runs alone through the trials that are recorded, one straight after another. Each is
/// recorded when the readouts come to it. The threads then divide the banks, which read it.
class DraftNetwork final : public Network {
 public:
  /// The protocols must outlive it. If `recording` is not empty, no layer is simulated.
  DraftNetwork(const Protocol& longest, std::span<const Protocol> points, Seed seed, int threads,
               std::shared_ptr<const Recording> recording);

  bool run(std::int64_t steps, std::span<GranularObserver* const> observers,
           const Simulation::Poll& poll) override;
  [[nodiscard]] std::vector<float> layer_potentials(CellKind kind) const override {
    return layer_.value().layer_potentials(kind);
  }
  [[nodiscard]] CellState layer_state_of(CellId cell) const override {
    return layer_.value().layer_state_of(cell);
  }
  [[nodiscard]] std::vector<float> weights(std::size_t readout) const override {
    return weights_in(banks_, readout);
  }

  [[nodiscard]] std::shared_ptr<const Recording> recording() const override;

  static double bytes(std::span<const Parameters> points, int threads);

 private:
  bool record_through(int recorded_trial, std::span<GranularObserver* const> observers,
                      const Simulation::Poll& poll);
  void advance_banks(const DraftBank::Steps& steps);

  const Parameters& start_;
  Protocol recorded_protocol_;
  std::vector<int> recorded_trial_of_;  // each trial: the one that it reads
  std::vector<int> trial_of_recorded_;  // each recorded trial: the one that it was recorded for
  std::optional<ExactNetwork> layer_;
  std::shared_ptr<Recording> growing_;  // if the layer is simulated
  std::shared_ptr<const Recording> recording_;
  std::size_t threads_;
  int stretch_;  // the most steps between two polls
  std::deque<DraftBank> banks_;
  std::int64_t steps_done_ = 0;
};

}  // namespace blinksweep::model
