#pragma once

#include <cstddef>
#include <deque>
#include <functional>
#include <optional>

#include "blinksweep/fit/search/fit_state.hpp"
#include "blinksweep/fit/search/objective.hpp"
#include "blinksweep/fit/search/search.hpp"

namespace blinksweep::fit {

/// The searches of all points, and then the checks of their winners. It runs and stores nothing.
class Fitter {
 public:
  /// Starts the state's points anew. Both must outlive it.
  Fitter(FitState& state, const TaskCache& cache);

  /// Whether the tasks that one point lacks in a stage may run now. It must admit the first.
  using Admit = std::function<bool(std::size_t stage, const Batch&)>;
  /// Goes on as far as the cache allows. Returns what it then lacks, which is nothing at the end.
  Batch advance(const Admit& admit);

  /// The most tasks that may still be needed, those that advance() last returned included.
  [[nodiscard]] std::size_t most_tasks_left() const;

 private:
  /// One point's search at hand.
  struct Current {
    std::size_t stage = 0;  // the count of stages, once all have ended
    PointStage at;
    std::optional<Search> search;
  };

  void begin_stage(std::size_t point);
  /// Until its last stage ends, or it has to wait for tasks.
  void advance_point(std::size_t point, Batch& lacking);

  FitState& state_;
  Objective objective_;
  std::deque<Current> current_;  // by point
};

}  // namespace blinksweep::fit
