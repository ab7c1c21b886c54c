#pragma once

#include <cmath>
#include <cstddef>
#include <cstdint>
#include <map>
#include <memory>
#include <vector>

#include "blinksweep/fit/search/cma_es.hpp"
#include "blinksweep/fit/search/fit_state.hpp"

namespace blinksweep::fit {

/// Chooses one point's candidates. They depend only on the stage, the seed and the evaluations so
/// far, and the stage's `evaluations` only cuts them short. So a fit resumes by starting again.
class Search {
 public:
  /// The fit must outlive it. Searches with different numbers are independent.
  Search(design::FitStage stage, std::uint64_t seed, std::size_t number, StageFit& fit);

  /// Those to evaluate next, none of them tried before. Empty once the search is over.
  [[nodiscard]] const std::vector<Candidate>& wanted() const { return wanted_; }
  /// One for each that is wanted.
  void take(const std::vector<Evaluation>& evaluations);

 private:
  void choose();
  [[nodiscard]] bool good_enough() const;
  [[nodiscard]] const Evaluation* find(const Candidate& candidate) const;
  [[nodiscard]] Candidate candidate_at(const CmaEs::Point& shares) const;
  void want(const Candidate& candidate);
  void want_toward_root();
  void finish_generation(const std::vector<CmaEs::Point>& generation);
  void start_descent();

  design::FitStage stage_;
  std::uint64_t seed_;
  std::size_t number_;
  StageFit& fit_;
  std::map<Candidate, std::size_t> tried_;  // where in the history
  std::vector<Candidate> wanted_;

  std::unique_ptr<CmaEs> descent_;
  std::size_t descents_ = 0;
  double descent_best_ = HUGE_VAL;
  std::size_t generations_without_gain_ = 0;
};

}  // namespace blinksweep::fit
