#pragma once

#include <cstddef>
#include <deque>

#include "blinksweep/fit/search/fit_state.hpp"
#include "blinksweep/fit/search/objective.hpp"
#include "blinksweep/fit/search/search.hpp"

namespace blinksweep::fit {

/// The searches of all points, and then the checks of their winners. It runs and stores nothing.
class Fitter {
 public:
  /// Starts the state's points anew. Both must outlive it.
  Fitter(FitState& state, const TaskCache& cache);

  /// Goes on as far as the cache allows. Returns what it then lacks, which is nothing at the end.
  Batch advance();

  /// The most tasks that may still be needed, those that advance() last returned included.
  [[nodiscard]] std::size_t most_tasks_left() const;

 private:
  /// False if it has to wait for tasks.
  bool step(std::size_t point, Batch& lacking);

  FitState& state_;
  Objective objective_;
  std::deque<Search> searches_;
};

}  // namespace blinksweep::fit
