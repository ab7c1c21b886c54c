#pragma once

#include <cstddef>
#include <map>
#include <optional>
#include <string>

#include "blinksweep/engine/dispatch.hpp"
#include "blinksweep/support/stopwatch.hpp"

namespace blinksweep::engine {

/// The coordinator's books: what is left, who has what, and how long work takes. It sends nothing.
class Ledger {
 public:
  explicit Ledger(const Agenda& agenda);

  /// The rank's next task: the first that can finish within the time limit.
  std::optional<std::size_t> assign(int rank);
  void record(int rank, const TaskResult& result);

  /// Looks at the signals and the clock. Once it is true, it stays so.
  bool must_stop();

  [[nodiscard]] bool idle() const { return running_.empty(); }
  /// `own_share` is how far the first rank's task has come, which gives the first estimate.
  [[nodiscard]] Progress progress(double own_share) const;
  [[nodiscard]] Totals totals() const;

 private:
  struct Running {
    std::size_t task;
    double started;  // [s]
  };

  const Agenda& agenda_;
  Stopwatch clock_;
  std::size_t next_ = 0;
  std::map<int, Running> running_;
  Totals totals_;
  double total_cost_ = 0;
  double settled_cost_ = 0;  // of tasks that are done or failed
  double done_cost_ = 0;
  double done_seconds_ = 0;
};

}  // namespace blinksweep::engine
