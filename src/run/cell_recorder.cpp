#include "run/cell_recorder.hpp"

#include <cstdint>
#include <iterator>
#include <map>
#include <set>

#include "blinksweep/model/trial_reuse.hpp"
#include "blinksweep/support/errors.hpp"
#include "blinksweep/support/interruption.hpp"

namespace blinksweep::run {
namespace {

bool is_in_draft_layer(const model::Parameters& point, model::CellId cell) {
  return model::is_draft(point) && cell.kind <= model::CellKind::golgi;
}

}  // namespace

void CellRecorder::add_step(const model::Simulation& simulation) {
  for (std::size_t i = 0; i < cells_.size(); ++i)
    states_[i].push_back(simulation.state_of(cells_[i]));
}

void CellRecorder::write(const results::TraceWriter& writer, std::size_t place) const {
  for (std::size_t i = 0; i < cells_.size(); ++i) writer.write_cell(cells_[i], place, states_[i]);
}

std::vector<model::CellId> cells_in_replay(const model::Parameters& point,
                                           const TraceRequest& request) {
  std::vector<model::CellId> cells = request.cells;
  std::erase_if(cells, [&](model::CellId cell) { return is_in_draft_layer(point, cell); });
  return cells;
}

void record_draft_layer(const model::Parameters& point, model::Seed seed,
                        const TraceRequest& request, const results::TraceWriter& writer) {
  std::vector<model::CellId> cells = request.cells;
  std::erase_if(cells, [&](model::CellId cell) { return !is_in_draft_layer(point, cell); });
  if (cells.empty()) return;

  const model::Protocol draft(point);
  const std::vector<int> sources = model::source_trials(draft, seed);
  const std::set<int> simulated(sources.begin(), sources.end());
  std::map<int, std::vector<std::size_t>> places;  // by the trial's number among the simulated ones
  for (std::size_t place = 0; place < request.trials.size(); ++place) {
    const int source = sources[static_cast<std::size_t>(request.trials[place] - 1)];
    places[static_cast<int>(std::distance(simulated.begin(), simulated.find(source)))].push_back(
        place);
  }

  // An exact run of those trials has the same layer.
  model::Parameters exact = point;
  exact.draft.trials = 0;
  model::Simulation simulation(
      {model::Protocol(exact).with_trials(model::simulated_by_phase(draft))}, seed,
      request.threads);
  const auto poll = [](std::int64_t) {
    throw_if_interrupted();
    return true;
  };
  std::int64_t now = 0;
  for (const auto& [trial, its_places] : places) {
    simulation.run(model::steps_through(point, trial) - now, {}, poll);
    now = model::steps_through(point, trial + 1);
    CellRecorder recorder(cells);
    for (int step = 0; step < model::trial_length; ++step) {
      simulation.run(1, {}, poll);
      recorder.add_step(simulation);
    }
    if (!simulation.failure(0).empty())
      throw SystemError("recording the granular cells failed: " + simulation.failure(0));
    for (const std::size_t place : its_places) recorder.write(writer, place);
  }
}

}  // namespace blinksweep::run
