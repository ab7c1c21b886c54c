#pragma once

#include <cstddef>
#include <optional>
#include <vector>

#include "blinksweep/fit/search/fit_state.hpp"

/// Where a fit stands, as every form of the report tells it.
namespace blinksweep::fit {

struct TargetProgress {
  design::Target target;
  double searched = measures::undefined;  // the best candidate's, on the search's realizations
  measures::Estimate reached = {};        // on the unseen ones
  std::optional<bool> met = {};           // once it has been checked
  std::optional<measures::Estimate> draft_reached = {};  // by drafts of the unseen ones

  /// By more than the target's `within`, or in whether the measure has a value.
  [[nodiscard]] bool draft_disagrees() const;
};

struct StageProgress {
  StageProgress(const FitState& state, std::size_t point, std::size_t stage);

  PointStage at;
  const StageFit* fit;
  bool draft;             // the search; its check is exact
  design::Settings best;  // empty while no candidate has given every target a value
  design::Settings at_edge;
  double loss = measures::undefined;  // of the search
  std::vector<TargetProgress> targets;
  std::optional<bool> met;  // all of them

  [[nodiscard]] std::size_t evaluations() const { return fit->history().size(); }
};

/// Of all stages together.
struct PointProgress {
  PointProgress(const FitState& state, std::size_t point);

  std::size_t member;
  std::size_t point_in_member = 0;  // the same number for every member
  design::Settings fixed;           // without the member's number
  std::vector<StageProgress> stages;
  design::Settings best;  // empty if a required stage has ended with no answer
  std::optional<bool> met;
  std::optional<bool> required_met;  // every target of the required stages
};

std::vector<PointProgress> progress_of(const FitState& state);

}  // namespace blinksweep::fit
