#include "blinksweep/fit/search/fit_state.hpp"

#include <algorithm>
#include <cmath>
#include <utility>

namespace blinksweep::fit {

Evaluation::Evaluation(const design::FitPlan& plan, Candidate tried, std::vector<double> values,
                       Status how)
    : candidate(std::move(tried)), reached(std::move(values)), status(how) {
  constexpr double worse_than_any_miss = 1000;  // the logarithm of a double stays below 710
  constexpr double largest_miss = 1e150;
  double undefined = status == Status::impossible ? 1 : 0;
  for (std::size_t i = 0; i < reached.size(); ++i) {
    const double miss = std::min(plan.targets[i].miss(reached[i]), largest_miss);
    undefined += std::isnan(miss) ? 1 : 0;
    loss += std::isnan(miss) ? 0 : miss * miss;
  }
  badness = std::log1p(loss) + worse_than_any_miss * undefined;
  if (undefined > 0) loss = HUGE_VAL;
}

void PointFit::add(Evaluation evaluation) {
  history_.push_back(std::move(evaluation));
  if (history_.back().badness < history_[best_].badness) best_ = history_.size() - 1;
}

const Evaluation* PointFit::answer() const {
  return best() == nullptr || std::isinf(best()->loss) ? nullptr : best();
}

std::vector<design::SweepSource> Problem::sources() const {
  std::vector<design::SweepSource> all = earlier_sources;
  all.push_back(source);
  return all;
}

bool FitState::finished() const {
  return std::ranges::all_of(points, [](const PointFit& point) { return point.check.has_value(); });
}

}  // namespace blinksweep::fit
