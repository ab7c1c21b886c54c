#include "fit/fit_coordinator.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <utility>
#include <vector>

#include "blinksweep/fit/file/fit_file.hpp"
#include "blinksweep/run/estimates.hpp"
#include "blinksweep/support/errors.hpp"
#include "blinksweep/support/text.hpp"

namespace blinksweep::fit {
namespace {

/// What would make it another fit. More or fewer evaluations, checks or points do not.
std::vector<std::string> differences(const Problem& held, const Problem& other) {
  std::vector<std::string> found = design::differences(held.design, other.design);
  if (other.design.realizations != held.design.realizations) {
    found.push_back(fmt::format("realizations is {}, not {}", other.design.realizations,
                                held.design.realizations));
  }
  if (other.plan.vary != held.plan.vary) found.emplace_back("'vary' has changed");
  if (other.plan.targets != held.plan.targets) found.emplace_back("'targets' has changed");
  if (other.plan.formulas != held.plan.formulas) found.emplace_back("'derived' has changed");
  return found;
}

}  // namespace

FitCoordinator::FitCoordinator(const run::RunRequest& request, const run::Executor& executor)
    : executor_(executor),
      output_(request),
      result_{{problem_of(request.sweep, request.sweep_name)}},
      writer_(output_.path(), result_.state, cache_) {
  for (const std::string& note : request.sweep.notes) request.inform("note: " + note);
  if (output_.exists()) resume(request);
  fitter_ = std::make_unique<Fitter>(result_.state, cache_);
}

void FitCoordinator::resume(const run::RunRequest& request) {
  FitFile held(request.results);
  output_.require_same_work(held.header, differences(held.state.problem, problem()),
                            "is another fit than that in");
  if (held.damaged_tasks > 0) output_.warn_of_damage(counted(held.damaged_tasks, "damaged task"));
  file_is_final_ = held.state.finished() && held.state.problem.source == problem().source;
  cache_ = std::move(held.cache);
  result_.state.runs = held.state.runs;
}

Batch FitCoordinator::next_batch() {
  Batch batch = result_.stop_reason.empty() ? fitter_->advance() : Batch(problem());
  if (batch.size() == 0) return batch;
  executor_.require_memory("a candidate", run::largest_task_bytes(batch.design()));
  if (!std::exchange(started_, true)) {
    result_.state.runs.push_back(executor_.log_entry());
    executor_.announce(fmt::format("fitting {}: at most {} more",
                                   counted(result_.state.points.size(), "point"),
                                   counted(fitter_->most_tasks_left(), "task")));
  }
  writer_.reserve(batch.size());
  writer_.save();
  return batch;
}

void FitCoordinator::store(TaskResult task) {
  cache_.add(std::move(task));
  writer_.save();
}

engine::Progress FitCoordinator::progress(const engine::Progress& in_batch) const {
  const double earlier = static_cast<double>(result_.tasks_run);
  const std::size_t most = result_.tasks_run + fitter_->most_tasks_left();
  engine::Progress progress{most, result_.tasks_run + in_batch.done + in_batch.failed};
  progress.share =
      (earlier + in_batch.share * static_cast<double>(in_batch.total)) / static_cast<double>(most);
  double worst = -1;
  for (const PointFit& point : result_.state.points) {
    if (point.best() != nullptr) worst = std::max(worst, point.best()->loss);
  }
  progress.note = " at most";
  if (worst >= 0) progress.note += ", loss " + rounded_text(worst);
  return progress;
}

void FitCoordinator::end_batch(const engine::Totals& totals) {
  if (!totals.error.empty()) throw SystemError(totals.error);
  result_.tasks_run += totals.done + totals.failed;
  result_.stop_reason = totals.stop_reason;
}

FitResult FitCoordinator::finish() {
  if (started_) result_.state.runs.back().ended = results::unix_time();
  if (!result_.stop_reason.empty()) {
    writer_.log_last_run();
  } else if (started_ || !file_is_final_) {
    writer_.finish();
  }
  return result_;
}

}  // namespace blinksweep::fit
