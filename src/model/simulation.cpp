#include "blinksweep/model/simulation.hpp"

#include <algorithm>
#include <utility>

#include "blinksweep/model/trial_reuse.hpp"
#include "model/draft_network.hpp"
#include "model/exact_network.hpp"

namespace blinksweep::model {
namespace {

/// OpenMP ends the process if it has no memory for a thread's stack. So its threads start before
/// the network takes its share, and it keeps them for later regions.
void start_threads(std::size_t threads) {
  thread_local std::size_t started = 1;
  if (std::exchange(started, threads) >= threads) return;
#pragma omp parallel num_threads(static_cast <int>(threads))
  {
#pragma omp barrier  // an empty region would be optimised away
  }
}

}  // namespace

Simulation::Simulation(std::vector<Protocol> points, Seed seed, int threads,
                       std::shared_ptr<const Recording> recording)
    : points_(std::move(points)) {
  const Protocol& longest = longest_of(points_);
  start_threads(ExactNetwork::usable_threads(threads, granule_layout(longest.start())));
  if (is_draft(longest.start())) {
    network_ =
        std::make_unique<DraftNetwork>(longest, points_, seed, threads, std::move(recording));
  } else {
    network_ = std::make_unique<ExactNetwork>(longest, points_, seed, threads);
  }
}

Simulation::~Simulation() = default;

bool Simulation::run(std::int64_t steps, const Observers& observers, const Poll& poll) {
  for (std::size_t index = 0; index < points_.size(); ++index) {
    std::span<Observer* const>& own = network_->readouts()[index]->observers;
    own = {};
    if (index < observers.by_readout.size()) own = observers.by_readout[index];
  }
  return network_->run(steps, observers.granular, poll);
}

void Simulation::stop(std::size_t readout) { network_->readouts().at(readout)->running = false; }

const std::string& Simulation::failure(std::size_t readout) const {
  return network_->readouts().at(readout)->failure;
}

std::vector<float> Simulation::potentials(CellKind kind, std::size_t readout) const {
  return kind <= CellKind::golgi
             ? network_->layer_potentials(kind)
             : network_->readouts().at(readout)->circuit.cells(kind).potentials();
}

CellState Simulation::state_of(CellId cell, std::size_t readout) const {
  return cell.kind <= CellKind::golgi
             ? network_->layer_state_of(cell)
             : network_->readouts().at(readout)->circuit.cells(cell.kind).state_of(cell.number);
}

std::vector<float> Simulation::weights(std::size_t readout) const {
  return network_->weights(readout);
}

std::shared_ptr<const Recording> Simulation::recording() const { return network_->recording(); }

double Simulation::bytes(std::span<const Parameters> points, int threads) {
  return is_draft(points.front()) ? DraftNetwork::bytes(points, threads)
                                  : ExactNetwork::bytes(points, threads, true);
}

double Simulation::recording_bytes(const Protocol& point) {
  return Recording::bytes(point.start(), simulated_trials(point));
}

}  // namespace blinksweep::model
