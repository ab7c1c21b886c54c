#include "fit/report/search_progress.hpp"

#include <cmath>

namespace blinksweep::fit {
namespace {

constexpr double edge_share = 0.01;

}  // namespace

bool SearchProgress::OfTarget::draft_disagrees() const {
  return draft_reached && (std::isnan(draft_reached->value) != std::isnan(reached.value) ||
                           std::abs(draft_reached->value - reached.value) > target->within);
}

SearchProgress::SearchProgress(const FitState& state, std::size_t point)
    : draft(state.problem.is_draft(point)) {
  const design::FitPlan& plan = state.problem.plan;
  const PointFit& fit = state.points[point];
  fixed = state.problem.design.settings(point);
  for (const design::Target& target : plan.targets) targets.push_back({&target});
  evaluations = fit.history().size();

  const Evaluation* winner = fit.answer();
  if (winner == nullptr) {
    if (!fit.check) return;
    met = false;
    for (OfTarget& of : targets) of.met = false;
    return;
  }
  best = plan.settings_of(winner->candidate);
  loss = winner->loss;
  for (std::size_t i = 0; i < best.size(); ++i) {
    const double share = plan.vary[i].range.share_of(best[i].second);
    if (share <= edge_share || share >= 1 - edge_share) at_edge.push_back(best[i]);
  }
  for (std::size_t i = 0; i < targets.size(); ++i) targets[i].searched = winner->reached[i];

  if (!fit.check) return;
  bool all_met = true;
  for (std::size_t i = 0; i < targets.size(); ++i) {
    targets[i].reached = fit.check->reached[i];
    if (!fit.check->draft_reached.empty()) targets[i].draft_reached = fit.check->draft_reached[i];
    const bool is_met = plan.targets[i].met_by(targets[i].reached.value);
    targets[i].met = is_met;
    all_met = all_met && is_met;
  }
  met = all_met;
}

}  // namespace blinksweep::fit
