#pragma once

#include <cstddef>
#include <cstdint>
#include <optional>
#include <string>
#include <vector>

#include "blinksweep/design/sweep.hpp"
#include "blinksweep/measures/estimate.hpp"
#include "blinksweep/results/run_log.hpp"

namespace blinksweep::fit {

/// A value for each varied parameter.
using Candidate = std::vector<double>;

/// A candidate, judged on the search's realizations.
struct Evaluation {
  /// Stored as these numbers; 0 marks a row that is not in use.
  enum class Status : std::int8_t { judged = 1, diverged = 2, impossible = 3 };

  Evaluation(const design::FitPlan& plan, Candidate tried, std::vector<double> values, Status how);

  Candidate candidate;
  std::vector<double> reached;  // by target
  Status status;
  double loss = 0;  // infinite for a bad candidate
  /// Lower is better. It rises with the loss, and orders the bad candidates too.
  double badness = 0;
};

/// The winner, judged by exact runs of realizations that the search never saw.
struct Check {
  std::vector<measures::Estimate> reached;  // by target
  std::string failure;                      // the first, if any of its tasks failed
  /// What drafts of the same realizations reached. Empty unless the search ran drafts.
  std::vector<measures::Estimate> draft_reached = {};
};

class PointFit {
 public:
  void add(Evaluation evaluation);

  [[nodiscard]] const std::vector<Evaluation>& history() const { return history_; }
  /// The earliest of equals. Null while there is none.
  [[nodiscard]] const Evaluation* best() const {
    return history_.empty() ? nullptr : &history_[best_];
  }
  /// The best, or null if every candidate was bad.
  [[nodiscard]] const Evaluation* answer() const;

  std::optional<Check> check;

 private:
  std::vector<Evaluation> history_;
  std::size_t best_ = 0;
};

/// A sweep file with a `fit` block.
struct Problem {
  design::SweepSource source;
  design::Design design;
  design::FitPlan plan;
  /// If `source` has its keys in another order than the fit began with: those that give the order.
  std::vector<design::SweepSource> earlier_sources = {};

  /// Whether a point's search runs drafts.
  [[nodiscard]] bool is_draft(std::size_t point) const {
    return model::is_draft(design.parameters(point));
  }
  /// The earlier ones, and then `source`.
  [[nodiscard]] std::vector<design::SweepSource> sources() const;
};

/// All that a fit has found so far.
struct FitState {
  Problem problem;
  std::vector<PointFit> points;
  std::vector<results::RunEntry> runs;

  [[nodiscard]] bool finished() const;
};

}  // namespace blinksweep::fit
