#include "sweepfile/point_checker.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <string>
#include <utility>
#include <vector>

#include "blinksweep/model/consistency.hpp"

namespace blinksweep::sweepfile {

PointChecker::PointChecker(const SweepSettings& settings, Mistakes& mistakes)
    : settings_(settings), mistakes_(mistakes) {
  const std::vector<design::Formula> formulas(settings.derived.begin(), settings.derived.end());
  bool doubtful = false;
  for (const SweepSettings::Derived& derived : settings.derived) {
    derived_[derived.parameter].place = derived.place;
    for (const auto& input : design::inputs_of(derived))
      doubtful = doubtful || settings.doubtful.contains(input.name());
  }
  try {
    formulas_.emplace(formulas);
  } catch (const design::FormulaError& error) {
    mistakes.add(derived_[error.parameter].place, error.what());
  }
  if (doubtful) formulas_.reset();
}

void PointChecker::complete(model::Parameters& parameters, const SweepSettings::Values& varied,
                            std::size_t point) {
  if (!formulas_) return;
  try {
    formulas_->apply(parameters);
    report_conflicts(parameters, varied);
  } catch (const design::FormulaError& error) {
    if (!failed_.insert(error.parameter).second) return;  // the first point stands for the rest
    const design::Settings values = settings_of(varied);
    mistakes_.add(derived_[error.parameter].place,
                  fmt::format("{}, at point {}{}", error.what(), point,
                              values.empty() ? "" : " (" + design::settings_label(values) + ")"));
  }
}

/// Blames each conflict on the first of its parameters that the user set.
void PointChecker::report_conflicts(const model::Parameters& parameters,
                                    const SweepSettings::Values& varied) {
  for (const model::Conflict& conflict : model::find_conflicts(parameters)) {
    const auto doubtful = [&](const std::string& name) {
      return settings_.doubtful.contains(name);
    };
    if (std::ranges::any_of(conflict.names, doubtful)) continue;
    Place place;
    for (auto name = conflict.names.rbegin(); name != conflict.names.rend(); ++name) {
      for (const auto* values : {&settings_.parameters, &std::as_const(derived_), &varied}) {
        const auto given = values->find(model::parameter_named(*name));
        if (given != values->end()) place = given->second.place;
      }
    }
    mistakes_.add(place, conflict.message);
  }
}

}  // namespace blinksweep::sweepfile
