#include "blinksweep/fit/search/fit_state.hpp"

#include <algorithm>
#include <cmath>
#include <utility>

#include "blinksweep/design/members.hpp"

namespace blinksweep::fit {

Evaluation::Evaluation(const design::FitStage& stage, Candidate tried, std::vector<double> values,
                       Status how)
    : candidate(std::move(tried)), reached(std::move(values)), status(how) {
  constexpr double worse_than_any_miss = 1000;  // the logarithm of a double stays below 710
  constexpr double largest_miss = 1e150;
  double undefined = status == Status::impossible ? 1 : 0;
  for (std::size_t i = 0; i < reached.size(); ++i) {
    const double miss = std::min(stage.targets[i].miss(reached[i]), largest_miss);
    undefined += std::isnan(miss) ? 1 : 0;
    loss += std::isnan(miss) ? 0 : miss * miss;
  }
  badness = std::log1p(loss) + worse_than_any_miss * undefined;
  if (undefined > 0) loss = HUGE_VAL;
}

void StageFit::add(Evaluation evaluation) {
  history_.push_back(std::move(evaluation));
  if (history_.back().badness < history_[best_].badness) best_ = history_.size() - 1;
}

const Evaluation* StageFit::answer() const {
  return best() == nullptr || std::isinf(best()->loss) ? nullptr : best();
}

std::vector<design::SweepSource> Problem::sources() const {
  std::vector<design::SweepSource> all = earlier_sources;
  all.push_back(source);
  return all;
}

bool Problem::is_draft(std::size_t point, std::size_t stage) const {
  model::Parameters parameters = design.parameters(point);
  for (const auto& [key, value] : plan.stages[stage].parameters) key.set(parameters, value);
  return model::is_draft(parameters);
}

results::DraftCount Problem::count_drafts() const {
  results::DraftCount count;
  for (std::size_t point = 0; point < design.points(); ++point) {
    bool any = false;
    for (std::size_t stage = 0; stage < plan.stages.size(); ++stage) any |= is_draft(point, stage);
    count.add(any);
  }
  return count;
}

PointStage Problem::stage_at(std::size_t point, std::size_t stage, design::Settings given) const {
  design::FitStage own = plan.stage_for(stage, design::member_of(design, point), given);
  return {point, std::move(own), std::move(given)};
}

bool FitState::finished() const {
  const auto checked = [](const StageFit& stage) { return stage.check.has_value(); };
  return std::ranges::all_of(
      points, [&](const PointFit& point) { return std::ranges::all_of(point, checked); });
}

design::Settings FitState::answers(std::size_t point, std::size_t stages) const {
  design::Settings all;
  for (std::size_t stage = 0; stage < stages; ++stage) {
    const Evaluation* answer = points[point][stage].answer();
    if (answer == nullptr) continue;
    for (const auto& setting : problem.plan.stages[stage].settings_of(answer->candidate)) {
      const auto earlier =
          std::ranges::find(all, setting.first, &design::Settings::value_type::first);
      (earlier == all.end() ? all.emplace_back() : *earlier) = setting;
    }
  }
  return all;
}

PointStage FitState::as_searched(std::size_t point, std::size_t stage) const {
  return problem.stage_at(point, stage, answers(point, stage));
}

PointStage FitState::as_checked(std::size_t point, std::size_t stage) const {
  return problem.stage_at(point, stage, answers(point, problem.plan.stages.size()));
}

}  // namespace blinksweep::fit
