#include "blinksweep/results/status.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <map>
#include <utility>

#include "blinksweep/design/jobs.hpp"
#include "blinksweep/support/interruption.hpp"
#include "blinksweep/support/text.hpp"

namespace blinksweep::results {
namespace {

constexpr std::size_t most_lines = 20;
constexpr std::size_t most_stretches = 20;

/// "0-3, 7", from numbers in rising order.
std::string stretches(const std::vector<std::size_t>& numbers) {
  std::vector<std::string> parts;
  for (std::size_t first = 0, last = 0; first < numbers.size(); first = ++last) {
    if (parts.size() == most_stretches) return join(parts, ", ") + ", ...";
    while (last + 1 < numbers.size() && numbers[last + 1] == numbers[last] + 1) ++last;
    parts.push_back(last == first ? std::to_string(numbers[first])
                                  : fmt::format("{}-{}", numbers[first], numbers[last]));
  }
  return join(parts, ", ");
}

}  // namespace

TasksByState tasks_by_state(const ResultsFile& file) {
  const design::Design& design = file.design();
  const design::Sharing sharing(design);
  TasksByState by_state;
  std::vector<TaskState> states;
  std::vector<std::size_t> done;
  double done_seconds = 0;
  for (std::size_t task = 0; task < design.tasks(); ++task) {
    throw_if_interrupted();
    states.push_back(file.read(task).state);
    if (states.back() == TaskState::damaged) by_state.damaged.push_back(task);
    if (states.back() != TaskState::done) continue;
    ++by_state.done;
    done.push_back(task);
    done_seconds += file.seconds(task);
  }

  for (const std::size_t task : design.tasks_of(file.header().shard)) {
    if (states[task] == TaskState::done) continue;
    (states[task] == TaskState::failed ? by_state.failed : by_state.pending).push_back(task);
    by_state.to_run.push_back(task);
  }
  by_state.other_shards = design.tasks() - by_state.done - by_state.to_run.size();

  if (by_state.to_run.empty()) {
    by_state.seconds_left = 0;
  } else if (by_state.done > 0 && !file.runs().empty()) {
    const auto ranks = std::min(file.runs().back().ranks, std::ssize(by_state.to_run));
    const double pace = done_seconds / sharing.cost(sharing.group(std::move(done)));
    by_state.seconds_left =
        pace * sharing.cost(sharing.group(by_state.to_run)) / static_cast<double>(ranks);
  }
  return by_state;
}

std::string list_tasks(const design::Design& design, std::vector<std::size_t> tasks) {
  std::ranges::sort(tasks);
  std::map<std::size_t, std::vector<std::size_t>> by_point;
  for (const std::size_t task : tasks)
    by_point[design.point_of(task)].push_back(task % design.realizations);

  std::vector<std::string> lines;
  for (const auto& [point, realizations] : by_point) {
    if (lines.size() == most_lines) {
      lines.push_back("  ... and at " + counted(by_point.size() - most_lines, "more point"));
      break;
    }
    lines.push_back(fmt::format("  {}: realization{}{}", design.point_label(point),
                                realizations.size() == 1 ? " " : "s ", stretches(realizations)));
  }
  return join(lines, "\n");
}

}  // namespace blinksweep::results
