#include "blinksweep/fit/search/batch.hpp"

namespace blinksweep::fit {

Batch::Batch(const Problem& problem) : design_(problem.design) {
  const design::FitPlan& plan = problem.plan;
  design_.rows.clear();
  design_.realizations += plan.check_realizations;
  const auto add_axis = [&](const model::ParameterKey& key) {
    if (!design_.is_axis(key)) design_.axes.push_back({key});
  };
  for (const design::Varied& varied : plan.vary) add_axis(varied.range.parameter);
  for (const design::Formula& formula : plan.formulas) add_axis(formula.parameter);
  for (const design::Target& target : plan.targets) {
    for (const auto& setting : target.at) add_axis(setting.first);
  }
}

void Batch::add(const model::Parameters& parameters, std::size_t realization) {
  const auto [entry, fresh] =
      points_.emplace(design::row_on(design_.axes, parameters), design_.points());
  if (fresh) design_.rows.push_back(entry->first);
  tasks_.insert(design_.task(entry->second, realization));
}

}  // namespace blinksweep::fit
