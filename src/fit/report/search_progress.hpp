#pragma once

#include <cstddef>
#include <optional>
#include <vector>

#include "blinksweep/fit/search/fit_state.hpp"

namespace blinksweep::fit {

/// Where one point's fit stands, as every form of the report tells it.
struct SearchProgress {
  struct OfTarget {
    const design::Target* target = nullptr;
    double searched = measures::undefined;  // the best candidate's, on the search's realizations
    measures::Estimate reached;             // on the unseen ones
    std::optional<bool> met;                // once it has been checked
    std::optional<measures::Estimate> draft_reached;  // by drafts of the unseen ones

    /// By more than the target's `within`, or in whether the measure has a value.
    [[nodiscard]] bool draft_disagrees() const;
  };

  SearchProgress(const FitState& state, std::size_t point);

  bool draft;  // the search; its check is exact
  design::Settings fixed;
  design::Settings best;  // empty while no candidate has given every target a value
  design::Settings at_edge;
  std::size_t evaluations = 0;
  double loss = measures::undefined;  // of the search
  std::vector<OfTarget> targets;
  std::optional<bool> met;  // all of them
};

}  // namespace blinksweep::fit
