#pragma once

#include <cstddef>
#include <functional>
#include <limits>
#include <string>
#include <vector>

#include "blinksweep/engine/team.hpp"

namespace blinksweep::engine {

enum class Outcome {
  done,
  failed,   // this task; the others go on
  stopped,  // it was asked to, and gave up
  broken,   // the rank cannot work; all stop
};

struct TaskResult {
  Outcome outcome = Outcome::done;
  std::string message;
};

/// A task calls this every millisecond or so, with the share of it that is done, and gives up
/// when it returns false. On the first rank it is also when the coordinator answers the others.
using KeepGoing = std::function<bool(double)>;

/// An exception that leaves it counts as Outcome::broken.
using TaskFunction = std::function<TaskResult(std::size_t task, const KeepGoing& keep_going)>;

struct Progress {
  std::size_t total = 0;
  std::size_t done = 0;
  std::size_t failed = 0;
  double share = 0;          // of all the work
  double seconds_left = -1;  // negative until it can be told
};

/// What the coordinator works from. Only the first rank's counts.
struct Agenda {
  std::vector<std::size_t> tasks;  // in the order to start them
  std::function<double(std::size_t)> cost = [](std::size_t) { return 1.0; };  // in any unit
  double seconds = std::numeric_limits<double>::infinity();  // the time limit, from now
  std::function<void(const Progress&)> on_progress = [](const Progress&) {};
  std::function<void(std::size_t, const std::string&)> on_failure = [](auto, const auto&) {};
};

struct Totals {
  std::size_t done = 0;
  std::size_t failed = 0;
  std::string stop_reason;  // if tasks were left: a signal's name, or time_limit_reason
  std::string breakage;     // the message of the first Outcome::broken
};

inline constexpr const char* time_limit_reason = "the time limit";

/// Runs the agenda on all ranks, the first included; they call this together. The totals are
/// those of the whole team on the first rank, and empty on the others. Each rank calls `rest`
/// after its last task, before it waits for the others.
Totals dispatch(
    const Team& team, const Agenda& agenda, const TaskFunction& run_task,
    const std::function<void()>& rest = [] {});

}  // namespace blinksweep::engine
