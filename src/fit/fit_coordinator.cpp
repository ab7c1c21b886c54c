#include "fit/fit_coordinator.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <utility>

#include "blinksweep/fit/fit_file.hpp"
#include "blinksweep/run/estimates.hpp"
#include "blinksweep/support/errors.hpp"
#include "blinksweep/support/interruption.hpp"
#include "blinksweep/support/text.hpp"
#include "fit/task_state.hpp"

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

FitCoordinator::FitCoordinator(const run::RunRequest& request, const run::Resources& resources,
                               const run::JobLimits& limits)
    : request_(request),
      resources_(resources),
      limits_(limits),
      path_(store::output_path(request.results)),
      lock_(path_, request.warn),
      result_{{problem_of(request.sweep, request.sweep_name)}},
      writer_(path_, result_.state, cache_) {
  for (const std::string& note : request.sweep.notes) request.inform("note: " + note);
  if (std::filesystem::exists(path_)) resume();
  fitter_ = std::make_unique<Fitter>(result_.state, cache_);
}

void FitCoordinator::resume() {
  store::remove_leftovers(path_);
  FitFile held(request_.results);
  const std::string name = request_.results.string();
  results::require_current_model(held.header, name);
  const Problem& problem = result_.state.problem;
  if (const auto found = differences(held.state.problem, problem); !found.empty()) {
    throw InputError(fmt::format(
        "{} is another fit than that in {}: {}. Undo that change, or write to a new file",
        request_.sweep_name, name, join(found, "; ")));
  }
  if (held.damaged_tasks > 0) {
    request_.warn(fmt::format("{} has {} (wrong checksum), to be run again", name,
                              counted(held.damaged_tasks, "damaged task")));
  }
  file_is_final_ = held.state.finished() && held.state.problem.source == problem.source;
  cache_ = std::move(held.cache);
  result_.state.runs = held.state.runs;
}

void FitCoordinator::require_memory() const {
  for (std::size_t point = 0; point < batch_.design().points(); ++point) {
    const double needed = run::job_bytes({batch_.design().parameters(point)});
    if (needed <= limits_.memory) continue;
    throw InputError(
        fmt::format("{}: a candidate needs about {} of memory, and each rank has {}; use fewer "
                    "ranks on a node, or a smaller ring",
                    request_.sweep_name, bytes_text(needed), bytes_text(limits_.memory)));
  }
}

std::vector<double> FitCoordinator::next_batch() {
  if (!result_.stop_reason.empty()) return {};
  batch_ = fitter_->advance();
  if (batch_.size() == 0) return {};
  require_memory();
  if (!std::exchange(started_, true)) {
    result_.state.runs.push_back(resources_.entry);
    run::announce(
        request_, resources_,
        fmt::format("fitting {}: at most {} more", counted(result_.state.points.size(), "point"),
                    counted(fitter_->most_tasks_left(), "task")));
  }
  writer_.reserve(batch_.size());
  writer_.save(false);
  return batch_.packed();
}

engine::Workload FitCoordinator::workload() {
  const design::Sharing sharing(batch_.design());
  design::Jobs jobs = run::plan_jobs(batch_.design(), batch_.tasks(), limits_);
  if (pace_ == 0 && std::isfinite(request_.time_limit))
    pace_ = run::measure_pace(batch_.design(), sharing, jobs[0].last(1));
  return {.tasks = std::move(jobs.tasks),
          .job_ends = std::move(jobs.ends),
          .cost = [sharing](engine::Job job) { return sharing.cost(job); },
          .guessed_pace = pace_,
          .seconds = request_.time_limit - request_.clock.seconds(),
          .on_progress = [this](const engine::Progress& progress) { show(progress); },
          .on_failure = [this](std::size_t task, const std::string& why) { take(task, {}, why); },
          .on_delivery = [this](std::size_t task,
                                const std::vector<double>& pool) { take(task, pool, ""); }};
}

// It runs inside the coordinator, which must live to dismiss the workers; so it throws nothing.
void FitCoordinator::take(std::size_t task, measures::Series pool, const std::string& failure) {
  const design::Design& design = batch_.design();
  const model::Parameters point = design.parameters(design.point_of(task));
  if (failure.empty()) pool = kept_state(result_.state.problem.plan, point, pool);
  cache_.add({task_key(point, task % design.realizations), std::move(pool), failure});
  try {
    writer_.save(false);
  } catch (const SystemError& error) {
    if (write_failure_.empty()) write_failure_ = error.what();
    request_stop("a failed write");
  }
}

void FitCoordinator::show(const engine::Progress& in_batch) const {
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
  request_.on_progress(progress);
}

void FitCoordinator::end_batch(const engine::Totals& totals) {
  if (!write_failure_.empty()) {
    throw SystemError(
        fmt::format("writing to {} failed ({}); check the disk. Finished tasks are kept",
                    request_.results.string(), write_failure_));
  }
  result_.tasks_run += totals.done + totals.failed;
  result_.stop_reason = totals.stop_reason;
  writer_.save(true);
  if (!totals.error.empty()) throw SystemError(totals.error);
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
