#include "fit/report/search_progress.hpp"

#include <algorithm>
#include <cmath>
#include <map>

#include "blinksweep/design/members.hpp"

namespace blinksweep::fit {
namespace {

constexpr double edge_share = 0.01;

}  // namespace

bool TargetProgress::draft_disagrees() const {
  return draft_reached && (std::isnan(draft_reached->value) != std::isnan(reached.value) ||
                           std::abs(draft_reached->value - reached.value) > target.within);
}

StageProgress::StageProgress(const FitState& state, std::size_t point, std::size_t stage)
    : at(state.as_searched(point, stage)),
      fit(&state.points[point][stage]),
      draft(state.problem.is_draft(point, stage)) {
  for (const design::Target& target : at.stage.targets) targets.push_back({target});

  const Evaluation* winner = fit->answer();
  if (winner == nullptr) {
    if (!fit->check) return;
    met = false;
    for (TargetProgress& of : targets) of.met = false;
    return;
  }
  best = at.stage.settings_of(winner->candidate);
  loss = winner->loss;
  for (std::size_t i = 0; i < best.size(); ++i) {
    const double share = at.stage.vary[i].range.share_of(best[i].second);
    if (share <= edge_share || share >= 1 - edge_share) at_edge.push_back(best[i]);
  }
  for (std::size_t i = 0; i < targets.size(); ++i) targets[i].searched = winner->reached[i];

  if (!fit->check) return;
  const Check& check = *fit->check;
  bool all_met = true;
  for (std::size_t i = 0; i < targets.size(); ++i) {
    targets[i].reached = check.reached[i];
    if (!check.draft_reached.empty()) targets[i].draft_reached = check.draft_reached[i];
    const bool is_met = targets[i].target.met_by(targets[i].reached.value);
    targets[i].met = is_met;
    all_met = all_met && is_met;
  }
  met = all_met;
}

PointProgress::PointProgress(const FitState& state, std::size_t point)
    : member(design::member_of(state.problem.design, point)),
      fixed(state.problem.design.settings(point)),
      best(state.answers(point, state.points[point].size())) {
  std::erase_if(fixed, [](const auto& setting) { return setting.first == design::member_key(); });
  for (std::size_t stage = 0; stage < state.points[point].size(); ++stage)
    stages.emplace_back(state, point, stage);
  if (!std::ranges::all_of(stages, [](const StageProgress& of) { return of.met.has_value(); }))
    return;
  met = required_met = true;
  for (const StageProgress& of : stages) {
    if (of.met == true) continue;
    met = false;
    if (!of.at.stage.required) continue;
    required_met = false;
    if (of.best.empty()) best.clear();
  }
}

std::vector<PointProgress> progress_of(const FitState& state) {
  std::vector<PointProgress> all;
  std::map<std::size_t, std::size_t> points_by_member;
  for (std::size_t point = 0; point < state.points.size(); ++point) {
    PointProgress& progress = all.emplace_back(state, point);
    progress.point_in_member = points_by_member[progress.member]++;
  }
  return all;
}

}  // namespace blinksweep::fit
