#include "blinksweep/run/job.hpp"

#include <algorithm>
#include <cstdint>
#include <map>
#include <utility>

#include "blinksweep/measures/task_measures.hpp"
#include "blinksweep/model/simulation.hpp"
#include "blinksweep/model/trial_reuse.hpp"
#include "blinksweep/support/stopwatch.hpp"

namespace blinksweep::run {
namespace {

/// How much of a job's work lies before a step. In a draft, most is in the simulated trials.
class ShareDone {
 public:
  ShareDone(const model::Parameters& longest, std::size_t readouts, bool with_layer)
      : cost_(design::step_cost(longest)) {
    cost_.readout *= static_cast<double>(readouts);
    if (!with_layer) cost_.layer = 0;
    const model::Protocol protocol(longest);
    const std::vector<int> simulated = model::simulated_by_phase(protocol);
    layer_steps_.emplace_back(0, longest.preparation);
    for (std::size_t phase = 0; phase < simulated.size(); ++phase) {
      layer_steps_.emplace_back(
          model::steps_through(longest, protocol.phases()[phase].trials.first),
          std::int64_t{simulated[phase]} * model::trial_length);
    }
    whole_ = cost_before(model::total_steps(longest));
  }

  [[nodiscard]] double after(std::int64_t steps) const { return cost_before(steps) / whole_; }

 private:
  [[nodiscard]] double cost_before(std::int64_t step) const {
    std::int64_t simulated = 0;
    for (const auto& [first, count] : layer_steps_)
      simulated += std::clamp<std::int64_t>(step - first, 0, count);
    return cost_.layer * static_cast<double>(simulated) + cost_.readout * static_cast<double>(step);
  }

  design::StepCost cost_;
  std::vector<std::pair<std::int64_t, std::int64_t>> layer_steps_;  // each first one, and the count
  double whole_;
};

}  // namespace

bool run_job(const std::vector<model::Parameters>& points, model::Seed seed, int threads,
             const engine::KeepGoing& keep_going, const std::function<void(const TaskEnd&)>& on_end,
             RecordingCache& recordings) {
  Stopwatch clock;
  std::map<std::int64_t, std::vector<std::size_t>> by_end;
  for (std::size_t index = 0; index < points.size(); ++index) {
    by_end[model::total_steps(points[index])].push_back(index);
  }
  const RecordingCache::Entry kept = recordings.find(points, seed);
  model::Simulation simulation(model::protocols_of(points), seed, threads, kept.recording);
  const measures::TaskMeasures measures(points, seed, kept.measures);
  const ShareDone share_done(points[by_end.rbegin()->second.front()], points.size(),
                             !kept.recording);
  const auto poll = [&](std::int64_t step) { return keep_going(share_done.after(step)); };

  std::int64_t now = 0;
  std::size_t left = points.size();
  double seconds_each = 0;
  for (const auto& [end, ending] : by_end) {
    if (!simulation.run(end - now, measures.observers(), poll)) return false;
    now = end;
    seconds_each += std::exchange(clock, {}).seconds() / static_cast<double>(left);
    left -= ending.size();
    for (const std::size_t index : ending) {
      simulation.stop(index);
      const std::string& failure = simulation.failure(index);
      on_end({index, failure.empty() ? measures.results(index) : measures::Measurements(), failure,
              seconds_each});
    }
  }
  if (!kept.recording)
    recordings.offer(points, seed, {simulation.recording(), measures.granular()});
  return true;
}

std::vector<model::Parameters> points_of(const design::Design& design, design::Job job) {
  std::vector<model::Parameters> points;
  for (const std::size_t task : job) points.push_back(design.parameters(design.point_of(task)));
  return points;
}

}  // namespace blinksweep::run
