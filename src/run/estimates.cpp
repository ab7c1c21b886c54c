#include "blinksweep/run/estimates.hpp"

#include <algorithm>
#include <cmath>
#include <cstdint>

#include "blinksweep/measures/task_measures.hpp"
#include "blinksweep/model/consistency.hpp"
#include "blinksweep/model/simulation.hpp"
#include "blinksweep/results/record.hpp"
#include "blinksweep/run/job.hpp"
#include "blinksweep/run/job_plan.hpp"
#include "blinksweep/support/stopwatch.hpp"

namespace blinksweep::run {
namespace {

constexpr std::size_t most_probes = 4;
constexpr std::int64_t most_probe_cells = 600'000;
constexpr double largest_probe_size = 1e8;  // as network_size() counts
constexpr double probe_seconds = 0.2;

/// Roughly how the time and the memory of a network grow with its cells and its wiring. The unit is
/// one possible contact, which must be drawn whether or not it is made.
double network_size(const model::Parameters& parameters) {
  constexpr double cell_size = 50;
  constexpr double contact_size = 10;
  const int cells = parameters.ring.cluster_size;
  const int senders = parameters.gr_go.wiring == model::FibreWiring::cell ? cells : 1;
  const double possible = parameters.go_gr.glomeruli * (2.0 * parameters.go_gr.reach + 1) +
                          senders * (2.0 * parameters.gr_go.reach + 1);
  return parameters.ring.clusters * (cell_size * cells + possible +
                                     contact_size * model::golgi_contacts_per_cluster(parameters));
}

void cut_ring(model::Parameters& parameters, int most_clusters) {
  parameters.ring.clusters = std::min(parameters.ring.clusters, most_clusters);
  for (int* reach : {&parameters.go_gr.reach, &parameters.gr_go.reach, &parameters.gr_pc.reach}) {
    *reach = std::min(*reach, (most_clusters - 1) / 2);
  }
}

/// A ring with very many cells or contacts is probed on a stretch of itself.
void cut_to_probe(model::Parameters& parameters) {
  cut_ring(parameters, static_cast<int>(most_probe_cells / parameters.ring.cluster_size));
  while (network_size(parameters) > largest_probe_size)
    cut_ring(parameters, parameters.ring.clusters * 7 / 8);
  parameters.preparation = 0;
}

}  // namespace

double record_bytes(const design::Design& design) {
  return 2.0 * static_cast<double>(results::schema_of(design).record_size() * sizeof(float));
}

double job_bytes(const std::vector<model::Parameters>& points, int threads) {
  return model::Simulation::bytes(points, threads) + measures::TaskMeasures::bytes(points);
}

double largest_task_bytes(const design::Design& design, int threads) {
  double largest = 0;
  for (std::size_t point = 0; point < design.points(); ++point) {
    largest = std::max(largest, job_bytes({design.parameters(point)}, threads));
  }
  return largest;
}

double measure_pace(const design::Design& design, design::Job job) {
  std::vector<model::Parameters> points = points_of(design, job);
  // A draft's trials differ too much in cost to stand for one another. One exact task gives its
  // pace.
  if (model::is_draft(points.back())) {
    points.erase(points.begin(), points.end() - 1);
    points.back().draft.trials = 0;
  }
  const model::Parameters longest = points.back();
  std::ranges::for_each(points, cut_to_probe);
  const Stopwatch set_up;
  const model::Seed seed{design.seed};
  model::Simulation simulation(model::protocols_of(points), seed, 1);
  const measures::TaskMeasures measures(points, seed);
  const double set_up_seconds = set_up.seconds();

  // The first trial carries extra measures, so it stands for the others only if it must.
  std::vector<double> trial_seconds;
  for (const Stopwatch probe;
       trial_seconds.empty() || (probe.seconds() < probe_seconds &&
                                 std::ssize(trial_seconds) < model::all_trials(longest));) {
    const Stopwatch trial;
    simulation.run(model::trial_length, measures.observers());
    trial_seconds.push_back(trial.seconds());
  }
  const auto middle = trial_seconds.begin() + std::ssize(trial_seconds) / 2;
  std::nth_element(trial_seconds.begin(), middle, trial_seconds.end());

  const auto steps = static_cast<double>(model::total_steps(longest));
  const design::StepCost step = design::step_cost(longest);
  const double scale = network_size(longest) / network_size(points.back());
  // The probe ran every readout as if it were as long as the longest.
  return scale * (set_up_seconds / steps + *middle / model::trial_length) /
         (step.layer + static_cast<double>(points.size()) * step.readout);
}

Cost cost_of(const design::Design& design, const std::vector<std::size_t>& tasks, double times,
             double memory, std::optional<double> layer_times) {
  const design::Sharing sharing(design);
  const design::Jobs jobs = plan_jobs(design, sharing, tasks, {.memory = memory});
  // Each probe stands for a run of neighbouring jobs.
  const std::size_t probes = std::min(most_probes, jobs.size());
  double seconds = 0;
  for (std::size_t probe = 0; probe < probes; ++probe) {
    const std::size_t first = jobs.size() * probe / probes;
    const std::size_t end = jobs.size() * (probe + 1) / probes;
    const double pace = measure_pace(design, jobs[(first + end) / 2]);
    for (std::size_t job = first; job < end; ++job) {
      const double saved = (times - layer_times.value_or(times)) * sharing.layer_cost(jobs[job]);
      seconds += pace * (times * sharing.cost(jobs[job]) - saved);
    }
  }
  double largest = 0;
  for (std::size_t job = 0; job < jobs.size(); ++job)
    largest = std::max(largest, job_bytes(points_of(design, jobs[job])));
  const auto scaled = [&](std::size_t count) {
    return static_cast<std::size_t>(std::llround(times * static_cast<double>(count)));
  };
  return {scaled(tasks.size()), scaled(jobs.size()), largest + record_bytes(design), seconds,
          sharing.cost(plan_jobs(design, sharing, tasks, {.sharing = false})) / sharing.cost(jobs)};
}

}  // namespace blinksweep::run
