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
  /// Of the same problem.
  void add(const Batch& other);

  [[nodiscard]] const design::Design& design() const { return design_; }
  [[nodiscard]] std::vector<std::size_t> tasks() const { return {tasks_.begin(), tasks_.end()}; }
  [[nodiscard]] std::size_t size() const { return tasks_.size(); }

 private:
  design::Design design_;
  std::map<std::vector<double>, std::size_t> points_;
  std::set<std::size_t> tasks_;
};

/// The tasks that check a draft's answer.
std::vector<model::Parameters> made_exact(std::vector<model::Parameters> by_condition);

/// Applies the settings, and then the formulas. Returns why `run` would refuse the result, or
/// nothing if it would not.
std::string apply_and_check(const design::Settings& settings, const design::Formulas& formulas,
                            model::Parameters& parameters);

/// Turns a candidate into tasks, and their results into what it reached.
class Objective {
 public:
  /// Both must outlive it.
  Objective(const Problem& problem, const TaskCache& cache);

  /// Under each of the stage's conditions. Empty if the values are impossible under any.
  [[nodiscard]] std::vector<model::Parameters> parameters_of(const PointStage& at,
                                                             const design::Settings& tried) const;
  /// The same for the first so many of the stage's probes that are possible.
  [[nodiscard]] std::vector<std::vector<model::Parameters>> probe(const PointStage& at,
                                                                  std::size_t most) const;

  // Each is empty if the cache lacks some tasks, and then adds those to `lacking`.
  std::optional<Evaluation> evaluate(const PointStage& at, const Candidate& candidate,
                                     Batch& lacking) const;
  /// Of the answers that are given.
  std::optional<Check> check(const PointStage& at, Batch& lacking) const;

 private:
  /// On the search's realizations, or with intervals on the unseen ones.
  std::optional<Check> measure(const design::FitStage& stage,
                               const std::vector<model::Parameters>& by_condition, bool unseen,
                               Batch& lacking) const;

  const Problem& problem_;
  const TaskCache& cache_;
  design::Formulas formulas_;
};

}  // namespace blinksweep::fit
