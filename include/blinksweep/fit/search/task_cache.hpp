#pragma once

#include <cstddef>
#include <cstdint>
#include <deque>
#include <string>
#include <unordered_map>

#include "blinksweep/measures/statistics.hpp"
#include "blinksweep/model/parameters.hpp"

namespace blinksweep::fit {

/// Names a simulation within one seed. A parameter at its standard value leaves no mark, so a
/// release with more parameters gives the same keys.
std::uint64_t task_key(const model::Parameters& parameters, std::size_t realization);

struct TaskResult {
  std::uint64_t key = 0;
  measures::Series pool;  // the sums that its measures need; empty if it diverged
  std::string failure;
};

/// Every task that a fit has finished, in the order of their arrival.
class TaskCache {
 public:
  void add(TaskResult result);
  /// Null if it has not run.
  [[nodiscard]] const TaskResult* find(std::uint64_t key) const;
  [[nodiscard]] const std::deque<TaskResult>& all() const { return results_; }

 private:
  std::deque<TaskResult> results_;
  std::unordered_map<std::uint64_t, std::size_t> places_;
};

}  // namespace blinksweep::fit
