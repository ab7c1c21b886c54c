#pragma once

#include <cstddef>
#include <utility>
#include <vector>

#include "blinksweep/model/simulation.hpp"
#include "blinksweep/results/trace_file.hpp"
#include "blinksweep/run/trace.hpp"

namespace blinksweep::run {

/// The states of some cells through one trial.
class CellRecorder {
 public:
  explicit CellRecorder(std::vector<model::CellId> cells)
      : cells_(std::move(cells)), states_(cells_.size()) {}

  [[nodiscard]] bool empty() const { return cells_.empty(); }
  void add_step(const model::Simulation& simulation);
  /// As the recorded trial at that place.
  void write(const results::TraceWriter& writer, std::size_t place) const;

 private:
  std::vector<model::CellId> cells_;
  std::vector<std::vector<model::CellState>> states_;  // by cell and step
};

/// Those of the request's cells that are in step with the task's readout.
std::vector<model::CellId> cells_in_replay(const model::Parameters& point,
                                           const TraceRequest& request);

/// The others: a draft's granule and Golgi cells, from the simulated trials that it reuses.
void record_draft_layer(const model::Parameters& point, model::Seed seed,
                        const TraceRequest& request, const results::TraceWriter& writer);

}  // namespace blinksweep::run
