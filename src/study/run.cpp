#include "blinksweep/study/run.hpp"

#include <fcntl.h>

#include <cmath>
#include <memory>
#include <new>

#include "blinksweep/model/instruction_set.hpp"
#include "blinksweep/study/record.hpp"
#include "blinksweep/study/results_file.hpp"
#include "blinksweep/support/errors.hpp"
#include "blinksweep/support/text.hpp"
#include "study/run_setup.hpp"

namespace blinksweep::study {
namespace {

using sweep::Outcome;

/// One rank's side of the shared file.
class Worker {
 public:
  /// Opens the file alone first. A rank that cannot see it then fails where all can hear of it,
  /// rather than inside HDF5's collective open.
  Worker(const RunRequest& request, int threads, double run_started)
      : request_(request),
        threads_(threads),
        path_(std::filesystem::weakly_canonical(request.results)) {
    std::error_code error;
    if (std::filesystem::exists(path_, error)) {
      const ResultsFile file(path_);
      if (!file.runs().empty() && file.runs().back().started == run_started) design_ = file.design();
    }
    if (design_.points() == 0) {
      throw SystemError(concat("cannot see the ", request.results.string(),
                               " that rank 0 wrote; put it on a file system that all nodes share, "
                               "or use --shard"));
    }
    descriptor_ = std::make_unique<store::Descriptor>(path_, O_WRONLY);
  }

  [[nodiscard]] const Design& design() const { return design_; }

  void open_together() {
    file_ = std::make_unique<store::File>(path_, store::File::Access::shared);
    table_ = std::make_unique<store::RecordTable>(*file_, schema_of(design_));
  }

  void close_together() {
    table_.reset();
    file_->close();
    descriptor_->sync();
  }

  void log(std::size_t row, const RunEntry& entry) const { RunLog(*file_).write(row, entry); }

  [[nodiscard]] sweep::TaskResult run(std::size_t task, const sweep::KeepGoing& keep_going) const {
    const Stopwatch clock;
    std::optional<measures::Measurements> measurements;
    std::string failure;
    try {
      measurements = request_.simulate(design_.parameters(design_.point_of(task)),
                                       design_.seed_of(task), threads_, keep_going);
      if (!measurements) return {Outcome::stopped, ""};
    } catch (const std::bad_alloc&) {
      failure = "out of memory";
    } catch (const std::exception& error) {
      failure = error.what();
    }

    const auto sync = [&] { descriptor_->sync(); };
    try {
      if (measurements) {
        table_->write(task, to_record(*measurements, table_->schema()), clock.seconds(), sync);
      } else {
        table_->write_failure(task, failure, clock.seconds(), sync);
      }
    } catch (const SystemError& error) {
      return {Outcome::broken, concat("writing to ", request_.results.string(), " failed (", error.what(),
                                      "); check the disk. Finished tasks are kept")};
    }
    return {measurements ? Outcome::done : Outcome::failed, failure};
  }

 private:
  const RunRequest& request_;
  int threads_;
  std::filesystem::path path_;
  Design design_;
  std::unique_ptr<store::Descriptor> descriptor_;
  std::unique_ptr<store::File> file_;
  std::unique_ptr<store::RecordTable> table_;
};

sweep::Agenda agenda_for(const RunRequest& request, const Design& design,
                         std::vector<std::size_t> tasks) {
  return {std::move(tasks),
          [&design, costs = design.costs()](std::size_t task) { return costs[design.point_of(task)]; },
          request.time_limit - request.clock.seconds(), request.on_progress,
          [&](std::size_t task, const std::string& reason) {
            request.warn(concat(design.task_label(task), " failed: ", reason));
          }};
}

}  // namespace

RunResult run_sweep(const sweep::Team& team, const RunRequest& request) {
  sweep::ThreadChoice choice;
  team.together([&] {
    const auto threads = request.threads ? request.threads : sweep::threads_from_environment();
    choice = sweep::choose_threads(threads, team.node(), sweep::detect_launcher());
  });

  const double memory = team.smallest(team.node().memory);
  const RunEntry entry{team.from_leader(unix_time()), NAN, team.size(), choice.threads,
                       model::instruction_set(), concat(program_version(), ' ', program_commit())};
  RunSetup setup;
  RunResult result;
  team.together([&] {
    try {
      if (team.leads()) setup = set_up_run(request, entry, memory);
    } catch (const Interrupted& signal) {
      result.totals.stop_reason = signal.what();
    }
  });
  result.lacking = setup.tasks.size();
  if (team.from_leader(static_cast<double>(result.lacking)) == 0) return result;

  std::unique_ptr<Worker> worker;
  team.together([&] { worker = std::make_unique<Worker>(request, choice.threads, entry.started); });
  try {
    team.together([&] { worker->open_together(); });
  } catch (const std::exception& error) {
    // Closing is collective too, so ranks that did open the file could never close it.
    team.together([&] {
      if (!team.leads()) return;
      request.before_abort(error.what());
      sweep::Team::abort(1);
    });
  }

  if (team.leads()) {
    request.inform(concat("running ", counted(result.lacking, "task"), " of ", worker->design().tasks(),
                          " on ", counted(team.size(), "rank"), " with ",
                          counted(choice.threads, "thread"), " each (", entry.instruction_set, ")"));
    if (!choice.warning.empty()) request.warn(choice.warning);
    if (!choice.advice.empty()) request.inform(choice.advice);
  }
  result.totals = sweep::dispatch(
      team, agenda_for(request, worker->design(), std::move(setup.tasks)),
      [&](std::size_t task, const sweep::KeepGoing& keep_going) { return worker->run(task, keep_going); });

  const auto finish = [&](const std::function<void()>& step) {
    try {
      team.together(step);
    } catch (const SystemError& error) {
      if (result.totals.breakage.empty()) result.totals.breakage = error.what();
    }
  };
  setup.entry.ended = unix_time();
  finish([&] {
    if (team.leads()) worker->log(setup.log_row, setup.entry);
  });
  finish([&] { worker->close_together(); });
  return result;
}

}  // namespace blinksweep::study
