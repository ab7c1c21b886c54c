#include "blinksweep/fit/fit.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <memory>
#include <optional>
#include <utility>
#include <vector>

#include "blinksweep/design/members.hpp"
#include "blinksweep/fit/file/fit_file.hpp"
#include "blinksweep/fit/file/fit_writer.hpp"
#include "blinksweep/fit/search/cma_es.hpp"
#include "blinksweep/fit/search/fitter.hpp"
#include "blinksweep/fit/search/task_state.hpp"
#include "blinksweep/results/stored_design.hpp"
#include "blinksweep/run/executor.hpp"
#include "blinksweep/run/output_file.hpp"
#include "blinksweep/support/errors.hpp"
#include "blinksweep/support/lookup.hpp"
#include "blinksweep/support/text.hpp"
#include "fit/recording_reuse.hpp"

namespace blinksweep::fit {
namespace {

void add_differences(const design::FitStage& held, const design::FitStage& other,
                     std::vector<std::string>& found) {
  const std::string where = held.name.empty() ? "" : " in the stage " + held.name;
  if (other.realizations != held.realizations) {
    found.push_back(
        fmt::format("realizations is {}, not {}{}", other.realizations, held.realizations, where));
  }
  if (other.vary != held.vary) found.push_back("'vary' has changed" + where);
  if (other.targets != held.targets) found.push_back("'targets' has changed" + where);
  if (other.parameters != held.parameters) found.push_back("'parameters' has changed" + where);
}

/// What would make it another fit. More or fewer evaluations, checks, points or members do not.
std::vector<std::string> differences(const Problem& held, const Problem& other) {
  std::vector<std::string> found = design::differences(held.design, other.design);
  const auto name = &design::FitStage::name;
  if (std::ranges::equal(held.plan.stages, other.plan.stages, {}, name, name)) {
    for (std::size_t stage = 0; stage < held.plan.stages.size(); ++stage)
      add_differences(held.plan.stages[stage], other.plan.stages[stage], found);
  } else {
    found.emplace_back("it has other stages");
  }
  if (other.plan.formulas != held.plan.formulas) found.emplace_back("'derived' has changed");
  return found;
}

/// "3 points", or "2 points for 24 members".
std::string searches_text(const design::Design& design) {
  const std::size_t members = design::count_members(design);
  if (members == 1) return counted(design.points(), "point");
  return fmt::format("{} for {} members", counted(design.points() / members, "point"), members);
}

/// Any rank's side of a fit. It sends the first rank only the sums that the measures need.
struct FitWorker : run::TaskSink {
  design::Design design;  // of the batch at hand

  std::optional<std::vector<double>> take(std::size_t task, const run::TaskEnd& end) override {
    if (!end.failure.empty()) return std::nullopt;
    return whole_state(design.parameters(design.point_of(task)), end.measurements);
  }
};

/// The first rank's side. It alone searches, and it alone touches the file.
class FitCoordinator final : public FitWorker {
 public:
  /// Locks the file, and takes up or refuses what it holds. Both must outlive it.
  FitCoordinator(const run::RunRequest& request, const run::Executor& executor)
      : executor_(executor),
        output_(request),
        result_{{problem_of(request.sweep, request.sweep_name)}} {
    for (const std::string& note : request.sweep.notes) request.inform("note: " + note);
    if (output_.exists()) resume(FitFile(request.results, FitFile::Use::resume), request);
    fitter_.emplace(state_, cache_);
    reusing_ = stages_that_reuse_recordings(state_.problem);
  }

  /// How many of the first realizations have recordings that are worth keeping.
  [[nodiscard]] std::size_t reused_realizations() const {
    return contains(reusing_, true) ? state_.problem.plan.first_unseen() : 0;
  }

  /// Takes the tasks that the searches need next. Empty once the fit has ended or must stop.
  std::optional<run::Executor::Plan> next_batch() {
    if (!result_.stop_reason.empty()) return std::nullopt;
    const Batch batch = fitter_->advance(
        within_recording_memory(reusing_, executor_.recording_bytes(),
                                static_cast<std::size_t>(executor_.log_entry().ranks)));
    if (batch.size() == 0) return std::nullopt;
    design = batch.design();
    executor_.require_memory("a candidate",
                             run::largest_task_bytes(design, executor_.log_entry().threads));
    if (!std::exchange(started_, true)) {
      state_.runs.push_back(executor_.log_entry());
      executor_.announce(fmt::format("fitting {}: at most {} more",
                                     searches_text(state_.problem.design),
                                     counted(fitter_->most_tasks_left(), "task")));
    }
    writer_.reserve(batch.size());
    writer_.save();
    return executor_.plan(design, batch.tasks());
  }

  void receive(std::size_t task, const std::vector<double>& numbers,
               const std::string& failure) override {
    const model::Parameters point = design.parameters(design.point_of(task));
    cache_.add({task_key(point, task % design.realizations),
                failure.empty() ? kept_state(state_.problem.plan, point, numbers) : numbers,
                failure});
    writer_.save();
  }

  void commit() override { writer_.sync(); }

  [[nodiscard]] engine::Progress shown(const engine::Progress& in_batch) const override {
    const double earlier = static_cast<double>(result_.tasks_run);
    const std::size_t most = result_.tasks_run + fitter_->most_tasks_left();
    engine::Progress progress{most, result_.tasks_run + in_batch.done + in_batch.failed};
    progress.share = (earlier + in_batch.share * static_cast<double>(in_batch.total)) /
                     static_cast<double>(most);
    double worst = -1;
    for (const PointFit& point : state_.points) {
      const auto judged = std::ranges::find_if(point.rbegin(), point.rend(), &StageFit::best);
      if (judged != point.rend()) worst = std::max(worst, judged->best()->loss);
    }
    progress.note = " at most";
    if (worst >= 0) progress.note += ", loss " + rounded_text(worst);
    return progress;
  }

  void end_batch(const engine::Totals& totals) {
    if (!totals.error.empty()) throw SystemError(totals.error);
    result_.tasks_run += totals.done + totals.failed;
    result_.stop_reason = totals.stop_reason;
  }

  FitResult finish() {
    if (started_) state_.runs.back().ended = results::unix_time();
    if (!result_.stop_reason.empty()) {
      writer_.log_last_run();
    } else if (started_ || !file_is_final_) {
      writer_.finish();
    }
    return result_;
  }

 private:
  void resume(FitFile held, const run::RunRequest& request) {
    const std::string name = request.results.string();
    std::vector<design::SweepSource> sources = held.state.problem.sources();
    const bool same_source = sources.back() == request.sweep.source;
    if (!same_source) sources.push_back(request.sweep.source);
    const sweepfile::ContinuedFit continued = sweepfile::parse_continued_fit(sources);
    state_.problem = continued_problem(continued, std::move(sources));
    output_.require_same_work(held.header, differences(held.state.problem, state_.problem),
                              "is another fit than that in");
    if (held.damaged_tasks > 0) output_.warn_of_damage(counted(held.damaged_tasks, "damaged task"));
    if (!held.other_damage.empty()) {
      request.warn(fmt::format("{} is damaged ({}); it is repaired from the stored tasks", name,
                               held.other_damage));
    }
    if (continued.reordered) {
      request.inform(fmt::format("note: {} has its keys in another order; the fit keeps that of {}",
                                 request.sweep_name, name));
    }
    if (continued.keeps_levels) {
      request.inform(fmt::format(
          "note: the members in {} keep their levels of a spread target; others lie between them",
          name));
    }
    file_is_final_ = same_source && held.other_damage.empty() && held.state.finished();
    cache_ = std::move(held.cache);
    state_.runs = held.state.runs;
  }

  const run::Executor& executor_;
  run::OutputFile output_;
  FitResult result_;
  FitState& state_ = result_.state;
  TaskCache cache_;
  FitWriter writer_{output_.path(), state_, cache_};
  std::optional<Fitter> fitter_;
  std::vector<bool> reusing_;  // by stage
  bool started_ = false;
  bool file_is_final_ = false;
};

}  // namespace

Problem problem_of(const design::Sweep& sweep, const std::string& sweep_name) {
  if (!sweep.fit) {
    throw InputError(sweep_name +
                     " has no 'fit' block; add one with 'vary' and 'targets', or use 'blinksweep "
                     "run'");
  }
  return {sweep.source, sweep.design, *sweep.fit};
}

FitResult run_fit(const engine::MpiWorld& world, const run::RunRequest& request) {
  run::Executor executor(world, request);
  std::unique_ptr<FitCoordinator> coordinator;
  double reused_realizations = 0;
  world.on_first_rank([&] {
    require_optimiser();
    coordinator = std::make_unique<FitCoordinator>(request, executor);
    reused_realizations = static_cast<double>(coordinator->reused_realizations());
  });
  executor.keep_recordings(static_cast<std::size_t>(world.from_first_rank(reused_realizations)));

  FitWorker other_rank;
  FitWorker& sink = coordinator ? *coordinator : other_rank;
  for (;;) {
    std::optional<run::Executor::Plan> plan;
    std::string bytes;
    world.on_first_rank([&] {
      plan = coordinator->next_batch();
      if (plan && world.size() > 1) bytes = results::design_to_bytes(sink.design);
    });
    bytes = world.from_first_rank(bytes);
    if (!plan && bytes.empty()) break;
    world.together([&] {
      if (!plan) sink.design = results::design_from_bytes(bytes);
    });
    const engine::Totals totals = executor.run(sink.design, plan, sink);
    world.on_first_rank([&] { coordinator->end_batch(totals); });
  }
  FitResult result;
  world.on_first_rank([&] { result = coordinator->finish(); });
  return result;
}

}  // namespace blinksweep::fit
