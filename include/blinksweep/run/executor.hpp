#pragma once

#include <cstddef>
#include <functional>
#include <optional>
#include <string>
#include <vector>

#include "blinksweep/design/jobs.hpp"
#include "blinksweep/results/run_log.hpp"
#include "blinksweep/run/run.hpp"

namespace blinksweep::run {

/// Where the results of tasks go. Each rank has one. It throws SystemError if it cannot write.
class TaskSink {
 public:
  virtual ~TaskSink() = default;

  /// On the rank that ran the task. Either writes the result, or returns numbers for the first rank
  /// to receive and write.
  virtual std::optional<std::vector<double>> take(std::size_t task, const TaskEnd& end) = 0;
  /// On the first rank: those numbers, or why a task failed.
  virtual void receive(std::size_t /*task*/, const std::vector<double>& /*numbers*/,
                       const std::string& /*failure*/) {}
  /// Makes what has been written safe on disk.
  virtual void commit() {}

  /// Whether an error of the machine, such as a lack of memory, fails the job's tasks. Otherwise
  /// it stops all work, so that chance cannot steer a search.
  [[nodiscard]] virtual bool records_errors() const { return false; }
  /// What the user is shown, given the progress of the tasks at hand.
  [[nodiscard]] virtual engine::Progress shown(const engine::Progress& now) const { return now; }
};

/// Runs tasks of a design on all ranks, into a sink. `run` does so once, and `fit` for each batch.
class Executor {
 public:
  /// All ranks make it together. Both must outlive it.
  Executor(const engine::MpiWorld& world, const RunRequest& request);

  /// The row that this run adds to its file's log.
  [[nodiscard]] const results::RunEntry& log_entry() const { return entry_; }
  /// Throws InputError if `what`, such as "a task", needs more bytes than some rank has.
  void require_memory(const char* what, double bytes) const;
  /// From now on, this rank keeps the recordings of drafts of the first so many realizations,
  /// for as long as each design that it runs has their granular layer.
  void keep_recordings(std::size_t realizations);
  /// The most that each rank gives to those.
  [[nodiscard]] double recording_bytes() const { return RecordingCache::share_of_memory * memory_; }
  /// Tells the user: "`work` on 2 ranks with 1 thread each".
  void announce(const std::string& work) const;

  struct Plan {
    design::Sharing sharing;
    design::Jobs jobs;
  };
  [[nodiscard]] Plan plan(const design::Design& design, std::vector<std::size_t> tasks) const;

  /// All ranks call it together, with the same design. The plan and the totals are the first
  /// rank's alone. A failure to write is the totals' error.
  engine::Totals run(const design::Design& design, const std::optional<Plan>& plan, TaskSink& sink);

  /// All ranks call it together, after run(). A step that fails to write gives the totals their
  /// error, unless they have one.
  void finish(engine::Totals& totals, const std::function<void()>& step);

 private:
  engine::Workload workload_of(const design::Design& design, const Plan& plan, TaskSink& sink);
  engine::JobResult run_into(TaskSink& sink, const design::Design& design, engine::Job job,
                             const engine::KeepGoing& keep_going);
  void guard_write(const std::function<void()>& write);
  void commit(TaskSink& sink, double seconds_between = 0);

  const engine::MpiWorld& world_;
  const RunRequest& request_;
  engine::ThreadChoice threads_;
  double memory_ = 0;  // [bytes] of the rank that has least
  results::RunEntry entry_;
  double pace_ = 0;  // as Workload::guessed_pace
  RecordingCache recordings_;
  Stopwatch since_commit_;
  bool uncommitted_ = false;   // the sink has written a result since its last commit
  std::string write_failure_;  // the first
};

}  // namespace blinksweep::run
