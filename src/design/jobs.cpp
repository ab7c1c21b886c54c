#include "blinksweep/design/jobs.hpp"

#include <algorithm>
#include <cstdint>
#include <map>
#include <tuple>
#include <utility>

#include "blinksweep/design/point_seed.hpp"
#include "blinksweep/model/protocol.hpp"
#include "blinksweep/model/trial_reuse.hpp"

namespace blinksweep::design {
namespace {

/// The granular layers that are simulated, as a tree of their changes of values. Layers that begin
/// alike share a branch, so the tree grows with the changes and not with their square.
class LayerTree {
 public:
  /// The point whose layer has this protocol's values while it lasts. If there is none, that is
  /// `point` from now on. Longer protocols must come first.
  std::size_t find_or_add(const model::Protocol& protocol, std::size_t point) {
    std::vector<model::Protocol::GranularValues> changes = protocol.granular_values();
    std::vector<Node*> path;
    for (auto& [from_trial, values] : changes) {
      const std::size_t number =
          numbers_.try_emplace(std::move(values), numbers_.size()).first->second;
      const std::size_t parent = path.empty() ? 0 : path.back()->number;
      path.push_back(
          &nodes_.try_emplace({parent, from_trial, number}, Node{nodes_.size() + 1}).first->second);
    }
    if (!path.empty() && path.back()->until_trial >= protocol.trials()) return path.back()->point;
    for (std::size_t i = 0; i < path.size(); ++i) {
      const int until = i + 1 < path.size() ? changes[i + 1].from_trial : protocol.trials();
      if (until > path[i]->until_trial) *path[i] = {path[i]->number, until, point};
    }
    return point;
  }

 private:
  struct Node {
    std::size_t number;     // from 1; 0 is the root
    int until_trial = 0;    // the latest to which a layer keeps these values
    std::size_t point = 0;  // of that layer
  };

  std::map<std::vector<double>, std::size_t> numbers_;  // of each distinct set of values
  /// By the parent's number, the trial of the change, and the number of the new values.
  std::map<std::tuple<std::size_t, int, std::size_t>, Node> nodes_;
};

}  // namespace

StepCost step_cost(const model::Parameters& point) {
  // A readout's few cells cost as much as many granule cells. Exact weights cost a share of the
  // layer's time.
  constexpr double circuit_cells = 250;
  constexpr double share_of_layer = 0.04;
  constexpr double draft_cells_per_cluster = 0.1;
  const auto cells = static_cast<double>(model::granule_cells(point));
  return {cells,
          circuit_cells + (model::is_draft(point) ? draft_cells_per_cluster * point.ring.clusters
                                                  : share_of_layer * cells)};
}

Sharing::Sharing(const Design& design) : realizations_(design.realizations) {
  std::vector<std::pair<int, std::size_t>> longest_first;
  for (std::size_t point = 0; point < design.points(); ++point) {
    const model::Parameters parameters = design.parameters(point);
    longest_first.emplace_back(-model::all_trials(parameters), point);
    const StepCost step = step_cost(parameters);
    const int simulated = model::simulated_trials(model::Protocol(parameters));
    points_.push_back(
        {0, step.layer * static_cast<double>(model::steps_through(parameters, simulated)),
         step.readout * static_cast<double>(model::total_steps(parameters)),
         model::all_trials(parameters)});
  }
  std::ranges::sort(longest_first);
  std::map<std::uint64_t, LayerTree> layers;  // by seed
  std::vector<std::size_t> longest(design.points());
  for (const auto& [trials, point] : longest_first) {
    const model::Parameters parameters = design.parameters(point);
    longest[point] =
        layers[point_seed(design.seed, parameters)].find_or_add(model::Protocol(parameters), point);
  }
  std::map<std::size_t, std::size_t> families;
  for (std::size_t point = 0; point < design.points(); ++point)
    points_[point].family = families.emplace(longest[point], families.size()).first->second;
}

Jobs Sharing::group(std::vector<std::size_t> tasks) const {
  const auto job_of = [&](std::size_t task) {
    return std::pair(task % realizations_, point_of(task).family);
  };
  std::ranges::sort(tasks, [&](std::size_t a, std::size_t b) {
    return std::tuple(job_of(a), point_of(a).trials, a) <
           std::tuple(job_of(b), point_of(b).trials, b);
  });
  Jobs jobs{std::move(tasks)};
  for (std::size_t end = 1; end <= jobs.tasks.size(); ++end) {
    if (end == jobs.tasks.size() || job_of(jobs.tasks[end]) != job_of(jobs.tasks[end - 1]))
      jobs.ends.push_back(end);
  }
  return jobs;
}

double Sharing::layer_cost(Job job) const {
  double longest = 0;
  for (const std::size_t task : job) longest = std::max(longest, point_of(task).granular_cost);
  return longest;
}

double Sharing::cost(Job job) const {
  double readouts = 0;
  for (const std::size_t task : job) readouts += point_of(task).readout_cost;
  return layer_cost(job) + readouts;
}

double Sharing::cost(const Jobs& jobs) const {
  double total = 0;
  for (std::size_t job = 0; job < jobs.size(); ++job) total += cost(jobs[job]);
  return total;
}

}  // namespace blinksweep::design
