#include "blinksweep/run/executor.hpp"

#include <fmt/format.h>

#include <cmath>
#include <new>
#include <utility>

#include "blinksweep/model/instruction_set.hpp"
#include "blinksweep/run/estimates.hpp"
#include "blinksweep/run/job_plan.hpp"
#include "blinksweep/support/errors.hpp"
#include "blinksweep/support/interruption.hpp"
#include "blinksweep/support/program.hpp"
#include "blinksweep/support/text.hpp"

namespace blinksweep::run {
namespace {

/// A sync takes milliseconds, so tasks quicker than this share one.
constexpr double seconds_between_commits = 0.05;

}  // namespace

Executor::Executor(const engine::MpiWorld& world, const RunRequest& request)
    : world_(world), request_(request) {
  world.together([&] {
    const auto threads = request.threads ? request.threads : engine::threads_from_environment();
    threads_ = engine::choose_threads(threads, world.node(), engine::launch().launcher);
  });
  memory_ = world.smallest(world.node().memory);
  entry_ = {world.from_first_rank(results::unix_time()),
            NAN,
            world.size(),
            threads_.threads,
            model::instruction_set(),
            fmt::format("{} {}", program_version(), program_commit())};
}

void Executor::require_memory(const char* what, double bytes) const {
  if (bytes <= memory_) return;
  throw InputError(
      fmt::format("{}: {} needs about {} of memory, and each rank has {}; use fewer ranks on a "
                  "node, or a smaller ring",
                  request_.sweep_name, what, bytes_text(bytes), bytes_text(memory_)));
}

void Executor::keep_recordings(std::size_t realizations) {
  if (request_.sharing) recordings_ = RecordingCache(realizations, recording_bytes());
}

void Executor::announce(const std::string& work) const {
  request_.inform(fmt::format("{} on {} with {} each ({})", work, counted(entry_.ranks, "rank"),
                              counted(entry_.threads, "thread"), entry_.instruction_set));
  if (!threads_.warning.empty()) request_.warn(threads_.warning);
  if (!threads_.advice.empty()) request_.inform(threads_.advice);
}

Executor::Plan Executor::plan(const design::Design& design, std::vector<std::size_t> tasks) const {
  Plan plan{design::Sharing(design)};
  plan.jobs = plan_jobs(design, plan.sharing, std::move(tasks),
                        {request_.sharing, static_cast<std::size_t>(world_.size()), memory_});
  return plan;
}

engine::Workload Executor::workload_of(const design::Design& design, const Plan& plan,
                                       TaskSink& sink) {
  // Only a job of several tasks can be cut to fit the time limit.
  if (pace_ == 0 && std::isfinite(request_.time_limit) &&
      plan.jobs.size() < plan.jobs.tasks.size()) {
    try {
      pace_ = measure_pace(design, plan.jobs[0].last(1));
    } catch (const std::bad_alloc&) {
      pace_ = 0;  // the other ranks are waiting for jobs, and a job reports this error properly
    }
  }
  // This runs inside the coordinator, which must live to dismiss the workers; so it throws nothing.
  const auto receive = [this, &sink](std::size_t task, const std::vector<double>& numbers,
                                     const std::string& failure) {
    uncommitted_ = true;
    guard_write([&] { sink.receive(task, numbers, failure); });
    commit(sink, seconds_between_commits);
    if (!write_failure_.empty()) request_stop("a failed write");
  };
  return {
      .tasks = plan.jobs.tasks,
      .job_ends = plan.jobs.ends,
      .cost = [&plan](engine::Job job) { return plan.sharing.cost(job); },
      .guessed_pace = pace_,
      .seconds = request_.time_limit - request_.clock.seconds(),
      .on_progress = [this, &sink](const auto& now) { request_.on_progress(sink.shown(now)); },
      .on_failure = [receive](std::size_t task, const auto& why) { receive(task, {}, why); },
      .on_delivery = [receive](std::size_t task, const auto& sent) { receive(task, sent, ""); }};
}

engine::Totals Executor::run(const design::Design& design, const std::optional<Plan>& plan,
                             TaskSink& sink) {
  recordings_.keep_only_those_of(design);
  engine::Totals totals = engine::dispatch(
      world_, plan ? workload_of(design, *plan, sink) : engine::Workload(),
      [&](engine::Job job, const engine::KeepGoing& keep_going) {
        return run_into(sink, design, job, keep_going);
      },
      [&] { commit(sink); });
  finish(totals, [&] { commit(sink); });
  return totals;
}

void Executor::finish(engine::Totals& totals, const std::function<void()>& step) {
  try {
    world_.together([&] {
      guard_write(step);
      if (!write_failure_.empty()) throw SystemError(write_failure_);
    });
  } catch (const SystemError& error) {
    if (totals.error.empty()) totals.error = error.what();
  }
}

engine::JobResult Executor::run_into(TaskSink& sink, const design::Design& design, engine::Job job,
                                     const engine::KeepGoing& keep_going) {
  const Stopwatch clock;
  engine::JobResult result;
  std::vector<bool> ended(job.size());
  const auto on_end = [&](const TaskEnd& end) {
    const std::size_t task = job[end.index];
    guard_write([&] {
      if (auto numbers = sink.take(task, end)) {
        result.deliveries.emplace_back(task, std::move(*numbers));
      } else {
        uncommitted_ = true;
      }
    });
    ended[end.index] = true;
    if (end.failure.empty()) {
      ++result.done;
    } else {
      result.failures.emplace_back(task, end.failure);
    }
  };
  const auto poll = [&](double share) {
    commit(sink, seconds_between_commits);
    return keep_going(share) && write_failure_.empty();
  };
  const auto on_error = [&](const std::string& reason, const char* reassurance) {
    if (!sink.records_errors()) {
      result.status = engine::JobStatus::broken;
      result.message = reason + reassurance;
      return;
    }
    for (std::size_t index = 0; index < job.size(); ++index) {
      if (!ended[index])
        on_end({index, {}, reason, clock.seconds() / static_cast<double>(job.size())});
    }
  };

  try {
    if (!request_.simulate(points_of(design, job), design.seed_of(job.front()), threads_.threads,
                           poll, on_end, recordings_))
      result.status = engine::JobStatus::stopped;
  } catch (const std::bad_alloc&) {
    on_error("out of memory", "; finished tasks are kept");
  } catch (const std::exception& error) {
    on_error(error.what(), "");
  }
  commit(sink, seconds_between_commits);
  return write_failure_.empty() ? result
                                : engine::JobResult{engine::JobStatus::broken, write_failure_};
}

void Executor::guard_write(const std::function<void()>& write) {
  try {
    write();
  } catch (const SystemError& error) {
    if (!write_failure_.empty()) return;
    write_failure_ =
        fmt::format("writing to {} failed ({}); check the disk. Finished tasks are kept",
                    request_.results.string(), error.what());
  }
}

void Executor::commit(TaskSink& sink, double seconds_between) {
  if (!uncommitted_ || since_commit_.seconds() < seconds_between) return;
  guard_write([&] { sink.commit(); });
  since_commit_ = {};
  uncommitted_ = false;
}

}  // namespace blinksweep::run
