#pragma once

#include <cstddef>
#include <map>
#include <optional>
#include <set>
#include <string>
#include <vector>

#include "blinksweep/fit/search/fit_state.hpp"
#include "blinksweep/fit/search/task_cache.hpp"

namespace blinksweep::fit {

/// Tasks of a fit that can run side by side. They are some of those of an ordinary design, whose
/// axes are all that the fit sets.
class Batch {
 public:
  explicit Batch(const Problem& problem);

  void add(const model::Parameters& parameters, std::size_t realization);

  [[nodiscard]] const design::Design& design() const { return design_; }
  [[nodiscard]] std::vector<std::size_t> tasks() const { return {tasks_.begin(), tasks_.end()}; }
  [[nodiscard]] std::size_t size() const { return tasks_.size(); }

 private:
  design::Design design_;
  std::map<std::vector<double>, std::size_t> points_;
  std::set<std::size_t> tasks_;
};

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
  /// On the search's realizations, or with intervals on the unseen ones.
  std::optional<Check> measure(const std::vector<model::Parameters>& by_condition, bool unseen,
                               Batch& lacking) const;

  const Problem& problem_;
  const TaskCache& cache_;
  std::vector<design::Settings> conditions_;
  design::Formulas formulas_;
};

}  // namespace blinksweep::fit
