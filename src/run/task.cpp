#include "blinksweep/run/task.hpp"

#include <algorithm>
#include <array>
#include <numeric>

#include "blinksweep/model/simulation.hpp"
#include "blinksweep/results/record.hpp"
#include "blinksweep/support/stopwatch.hpp"

namespace blinksweep::run {
namespace {

constexpr std::size_t most_probes = 4;
constexpr std::int64_t most_probe_cells = 600'000;
constexpr double probe_seconds = 0.2;

/// A very large ring is probed on a stretch of itself.
model::Parameters cut_to_probe(model::Parameters parameters) {
  const auto most_clusters = static_cast<int>(most_probe_cells / parameters.ring.cluster_size);
  parameters.ring.clusters = std::min(parameters.ring.clusters, most_clusters);
  for (int* reach : {&parameters.go_gr.reach, &parameters.gr_go.reach, &parameters.gr_pc.reach}) {
    *reach = std::min(*reach, (most_clusters - 1) / 2);
  }
  return parameters;
}

/// Seconds of a whole task for each unit of Design::costs.
double measure_pace(const model::Parameters& whole, model::Seed seed) {
  model::Parameters parameters = cut_to_probe(whole);
  parameters.preparation = 0;
  const Stopwatch set_up;
  model::Simulation simulation(parameters, seed, 1);
  measures::TaskMeasures measures(parameters, seed);
  const double set_up_seconds = set_up.seconds();

  // The first trial carries extra measures, so it stands for the others only if it must.
  std::vector<double> trial_seconds;
  const std::array<model::Observer*, 1> observers{&measures};
  try {
    for (const Stopwatch probe; probe.seconds() < probe_seconds &&
                                std::ssize(trial_seconds) < model::all_trials(parameters);) {
      const Stopwatch trial;
      simulation.run(model::trial_length, observers);
      trial_seconds.push_back(trial.seconds());
    }
  } catch (const model::Divergence&) {
    if (trial_seconds.empty()) trial_seconds.push_back(0);  // the task will end as early
  }
  const auto middle = trial_seconds.begin() + std::ssize(trial_seconds) / 2;
  std::nth_element(trial_seconds.begin(), middle, trial_seconds.end());
  const auto steps = static_cast<double>(model::total_steps(whole));
  return (set_up_seconds / steps + *middle / model::trial_length) /
         static_cast<double>(model::granule_cells(parameters));
}

}  // namespace

std::optional<measures::Measurements> run_task(const model::Parameters& parameters,
                                               model::Seed seed, int threads,
                                               const engine::KeepGoing& keep_going) {
  model::Simulation simulation(parameters, seed, threads);
  measures::TaskMeasures measures(parameters, seed);
  const std::array<model::Observer*, 1> observers{&measures};
  const std::int64_t steps = model::total_steps(parameters);
  const auto poll = [&](std::int64_t step) {
    return keep_going(static_cast<double>(step) / static_cast<double>(steps));
  };
  if (!simulation.run(steps, observers, poll)) return std::nullopt;
  return measures.results();
}

double rank_bytes(const design::Design& design) {
  double largest = 0;
  for (std::size_t point = 0; point < design.points(); ++point) {
    const model::Parameters parameters = design.parameters(point);
    largest = std::max(
        largest, model::simulation_bytes(parameters) + measures::TaskMeasures::bytes(parameters));
  }
  const auto record = static_cast<double>(results::schema_of(design).record_size() * sizeof(float));
  return largest + 2 * record;
}

double estimate_core_seconds(const design::Design& design) {
  // Each probe stands for a run of neighbouring points.
  const std::vector<double> costs = design.costs();
  const std::size_t probes = std::min(most_probes, design.points());
  double seconds = 0;
  for (std::size_t probe = 0; probe < probes; ++probe) {
    const std::size_t first = design.points() * probe / probes;
    const std::size_t end = design.points() * (probe + 1) / probes;
    const auto run = std::span(costs).subspan(first, end - first);
    seconds += measure_pace(design.parameters((first + end) / 2), design.seed_of(0)) *
               std::accumulate(run.begin(), run.end(), 0.0);
  }
  return seconds * static_cast<double>(design.realizations);
}

}  // namespace blinksweep::run
