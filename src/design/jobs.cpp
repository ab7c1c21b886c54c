#include "blinksweep/design/jobs.hpp"

#include <algorithm>
#include <map>
#include <tuple>
#include <utility>

#include "blinksweep/model/protocol.hpp"

namespace blinksweep::design {
namespace {

double granular_cost(const model::Parameters& point) {
  return static_cast<double>(model::granule_cells(point)) *
         static_cast<double>(model::total_steps(point));
}

/// Its weights cost a share of the layer's time, and its few cells as much as many granule cells.
double readout_cost(const model::Parameters& point) {
  constexpr double share_of_layer = 0.03;
  constexpr double circuit_cells = 700;
  return share_of_layer * granular_cost(point) +
         circuit_cells * static_cast<double>(model::total_steps(point));
}

/// What a point gives the granular layer.
struct LayerInput {
  int trials;
  std::vector<model::Protocol::GranularValues> values;
};

/// For each point, a longest one whose granular layer has the same values while the point lasts.
std::vector<std::size_t> longest_alike(std::vector<LayerInput> inputs) {
  std::vector<std::pair<int, std::size_t>> longest_first;
  for (std::size_t point = 0; point < inputs.size(); ++point)
    longest_first.emplace_back(-inputs[point].trials, point);
  std::ranges::sort(longest_first);

  struct Layer {
    int until_trial;
    std::size_t point;
  };
  // By the values with which they begin.
  std::map<std::vector<model::Protocol::GranularValues>, Layer> layers;
  std::vector<std::size_t> longest(inputs.size());
  for (const auto& entry : longest_first) {
    const std::size_t point = entry.second;
    auto [trials, values] = std::move(inputs[point]);
    const auto found = layers.find(values);
    const bool shares = found != layers.end() && found->second.until_trial >= trials;
    longest[point] = shares ? found->second.point : point;
    for (int until = trials; !shares && !values.empty(); values.pop_back()) {
      Layer& layer = layers[values];
      if (until > layer.until_trial) layer = {until, point};
      until = values.back().from_trial;
    }
  }
  return longest;
}

}  // namespace

Sharing::Sharing(const Design& design) : realizations_(design.realizations) {
  std::vector<LayerInput> inputs;
  for (std::size_t point = 0; point < design.points(); ++point) {
    const model::Parameters parameters = design.parameters(point);
    const model::Protocol protocol(parameters);
    inputs.push_back({protocol.trials(), protocol.granular_values()});
    points_.push_back({0, granular_cost(parameters), readout_cost(parameters)});
  }
  const std::vector<std::size_t> longest = longest_alike(std::move(inputs));
  std::map<std::size_t, std::size_t> families;
  for (std::size_t point = 0; point < design.points(); ++point)
    points_[point].family = families.emplace(longest[point], families.size()).first->second;
}

Jobs Sharing::group(std::vector<std::size_t> tasks) const {
  const auto job_of = [&](std::size_t task) {
    return std::pair(task % realizations_, point_of(task).family);
  };
  std::ranges::sort(tasks, [&](std::size_t a, std::size_t b) {
    return std::tuple(job_of(a), point_of(a).granular_cost, a) <
           std::tuple(job_of(b), point_of(b).granular_cost, b);
  });
  Jobs jobs{std::move(tasks)};
  for (std::size_t end = 1; end <= jobs.tasks.size(); ++end) {
    if (end == jobs.tasks.size() || job_of(jobs.tasks[end]) != job_of(jobs.tasks[end - 1]))
      jobs.ends.push_back(end);
  }
  return jobs;
}

double Sharing::cost(Job job) const {
  double layer = 0;
  double readouts = 0;
  for (const std::size_t task : job) {
    layer = std::max(layer, point_of(task).granular_cost);
    readouts += point_of(task).readout_cost;
  }
  return layer + readouts;
}

double Sharing::cost(const Jobs& jobs) const {
  double total = 0;
  for (std::size_t job = 0; job < jobs.size(); ++job) total += cost(jobs[job]);
  return total;
}

}  // namespace blinksweep::design
