#pragma once

#include <cstddef>
#include <functional>
#include <limits>
#include <span>
#include <string>
#include <utility>
#include <vector>

#include "blinksweep/engine/mpi_world.hpp"

namespace blinksweep::engine {

/// Tasks that one rank runs together, because that is cheaper. Any part of a job is a job too.
using Job = std::span<const std::size_t>;

enum class JobStatus {
  ended,    // every task is done or has failed
  stopped,  // it was asked to, and gave up the rest
  broken,   // the rank cannot work; all stop
};

struct JobResult {
  JobStatus status = JobStatus::ended;
  std::string message;  // why it is broken
  std::size_t done = 0;
  std::vector<std::pair<std::size_t, std::string>> failures;  // tasks, with the reason
  /// Tasks that are done, with results that the rank does not store itself.
  std::vector<std::pair<std::size_t, std::vector<double>>> deliveries;
};

/// A job calls this every millisecond or so, with the share of it that is done, and gives up
/// when it returns false. On the first rank it is also when the coordinator answers the others.
using KeepGoing = std::function<bool(double)>;

/// An exception that leaves it counts as JobStatus::broken.
using JobFunction = std::function<JobResult(Job job, const KeepGoing& keep_going)>;

struct Progress {
  std::size_t total = 0;
  std::size_t done = 0;
  std::size_t failed = 0;
  double share = 0;          // of all the work
  double seconds_left = -1;  // negative until it can be told
  std::string note;          // follows the count of tasks
};

/// What the coordinator works from. Only the first rank's counts.
struct Workload {
  std::vector<std::size_t> tasks;     // in the order to start them
  std::vector<std::size_t> job_ends;  // in `tasks`; past the last, each task is a job
  std::function<double(Job)> cost = [](Job) { return 1.0; };  // in any unit
  /// Seconds for each unit of cost, or 0. It sizes jobs for the time limit until one has been
  /// timed.
  double guessed_pace = 0;
  double seconds = std::numeric_limits<double>::infinity();  // the time limit, from now
  std::function<void(const Progress&)> on_progress = [](const Progress&) {};
  std::function<void(std::size_t, const std::string&)> on_failure = [](auto, const auto&) {};
  std::function<void(std::size_t, const std::vector<double>&)> on_delivery = [](auto, const auto&) {
  };
};

struct Totals {
  std::size_t done = 0;
  std::size_t failed = 0;
  std::string stop_reason;  // if tasks were left: a signal's name, or time_limit_reason
  std::string error;        // the message of the first JobStatus::broken
};

inline constexpr const char* time_limit_reason = "the time limit";

/// Runs the workload on all ranks, the first included; they call this together. The totals are
/// those of all ranks on the first rank, and empty on the others. Each rank calls `rest`
/// after its last job, before it waits for the others.
Totals dispatch(
    const MpiWorld& world, const Workload& workload, const JobFunction& run_job,
    const std::function<void()>& rest = [] {});

}  // namespace blinksweep::engine
