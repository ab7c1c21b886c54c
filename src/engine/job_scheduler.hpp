#pragma once

#include <cstddef>
#include <map>
#include <optional>

#include "blinksweep/engine/dispatch.hpp"
#include "blinksweep/support/stopwatch.hpp"

namespace blinksweep::engine {

/// Chooses each rank's next job, and tracks what is left and how long work takes. It sends nothing.
class JobScheduler {
 public:
  explicit JobScheduler(const Workload& workload);

  /// The rank's next job: as much of the first as can finish within the time limit.
  std::optional<Job> assign(int rank);
  void record(int rank, const JobResult& result);

  /// Looks at the signals and the clock. Once it is true, it stays so.
  bool must_stop();

  [[nodiscard]] bool idle() const { return running_.empty(); }
  /// `own_share` is how far the first rank's job has come, which gives the first estimate.
  [[nodiscard]] Progress progress(double own_share) const;
  [[nodiscard]] Totals totals() const;

 private:
  struct Running {
    double cost;
    double started;  // [s]
  };

  /// What is left of the job that holds the task at this position.
  [[nodiscard]] Job rest_from(std::size_t position) const;

  const Workload& workload_;
  Stopwatch clock_;
  std::size_t next_ = 0;
  std::map<int, Running> running_;
  Totals totals_;
  double total_cost_ = 0;
  double settled_cost_ = 0;  // of jobs that have ended
  double done_cost_ = 0;
  double done_seconds_ = 0;
};

}  // namespace blinksweep::engine
