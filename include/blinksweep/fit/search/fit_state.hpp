#pragma once

#include <cstddef>
#include <cstdint>
#include <optional>
#include <string>
#include <vector>

#include "blinksweep/design/sweep.hpp"
#include "blinksweep/measures/estimate.hpp"
#include "blinksweep/results/drafts.hpp"
#include "blinksweep/results/run_log.hpp"

namespace blinksweep::fit {

/// A value for each varied parameter.
using Candidate = std::vector<double>;

/// A candidate, judged on the search's realizations.
struct Evaluation {
  /// Stored as these numbers; 0 marks a row that is not in use.
  enum class Status : std::int8_t { judged = 1, diverged = 2, impossible = 3 };

  Evaluation(const design::FitStage& stage, Candidate tried, std::vector<double> values,
             Status how);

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

/// One point's search in one stage.
class StageFit {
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

using PointFit = std::vector<StageFit>;

/// A stage as one point searches it.
struct PointStage {
  std::size_t point;
  design::FitStage stage;  // with the levels and starts of the point's member
  design::Settings given;  // the answers of other stages
};

/// A sweep file with a `fit` block.
struct Problem {
  design::SweepSource source;
  design::Design design;
  design::FitPlan plan;
  /// Those that gave its keys another order than `source` has, or its members other levels.
  std::vector<design::SweepSource> earlier_sources = {};

  /// Whether a point's search runs drafts.
  [[nodiscard]] bool is_draft(std::size_t point, std::size_t stage) const;
  /// A point counts if any of its stages does.
  [[nodiscard]] results::DraftCount count_drafts() const;
  [[nodiscard]] PointStage stage_at(std::size_t point, std::size_t stage,
                                    design::Settings given = {}) const;
  /// The earlier ones, and then `source`.
  [[nodiscard]] std::vector<design::SweepSource> sources() const;
};

/// All that a fit has found so far.
struct FitState {
  Problem problem;
  std::vector<PointFit> points;
  std::vector<results::RunEntry> runs;

  [[nodiscard]] bool finished() const;
  /// What a point's first so many stages have found. A later answer replaces an earlier one.
  [[nodiscard]] design::Settings answers(std::size_t point, std::size_t stages) const;
  /// With the answers of the stages before it.
  [[nodiscard]] PointStage as_searched(std::size_t point, std::size_t stage) const;
  /// With the answers of all stages, since a later one may undo what it reached.
  [[nodiscard]] PointStage as_checked(std::size_t point, std::size_t stage) const;
};

}  // namespace blinksweep::fit
