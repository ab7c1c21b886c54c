#pragma once

#include <cstddef>
#include <optional>
#include <string>
#include <vector>

#include "blinksweep/fit/search/batch.hpp"
#include "blinksweep/fit/search/fit_state.hpp"
#include "blinksweep/fit/search/task_cache.hpp"

namespace blinksweep::fit {

/// Applies the settings, and then the formulas. Returns why `run` would refuse the result, or
/// nothing if it would not.
std::string apply_and_check(const design::Settings& settings, const design::Formulas& formulas,
                            model::Parameters& parameters);

/// Turns a candidate into tasks, and their results into what it reached.
class Objective {
 public:
  /// Both must outlive it.
  Objective(const Problem& problem, const TaskCache& cache);

  /// Under each of the plan's conditions. Empty if the candidate is impossible under any.
  [[nodiscard]] std::vector<model::Parameters> parameters_of(std::size_t point,
                                                             const Candidate& candidate) const;

  // Each is empty if the cache lacks some tasks, and then adds those to `lacking`.
  std::optional<Evaluation> evaluate(std::size_t point, const Candidate& candidate,
                                     Batch& lacking) const;
  std::optional<Check> check(std::size_t point, const Candidate& candidate, Batch& lacking) const;

 private:
  struct Realizations {
    std::size_t first;
    std::size_t count;
    bool with_intervals;
  };

  std::optional<Check> measure(const std::vector<model::Parameters>& by_condition,
                               Realizations realizations, Batch& lacking) const;

  const Problem& problem_;
  const TaskCache& cache_;
  std::vector<design::Settings> conditions_;
  design::Formulas formulas_;
};

}  // namespace blinksweep::fit
