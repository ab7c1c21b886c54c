#include "blinksweep/design/misrounding.hpp"

#include <fmt/format.h>

#include <cstddef>
#include <map>
#include <utility>

#include "blinksweep/design/agreement.hpp"
#include "blinksweep/design/formulas.hpp"
#include "blinksweep/support/text.hpp"

namespace blinksweep::design {
namespace {

/// By point, the values that today's rounding gives in place of the stored ones.
std::map<std::size_t, Settings> corrections_of(const Design& design) {
  std::map<std::size_t, Settings> corrections;
  try {
    const std::vector<Formula> formulas = design.formulas();
    if (formulas.empty()) return {};
    const Formulas today(formulas);
    const Formulas earlier(formulas, Formulas::Rounding::exact);
    for (std::size_t point = 0; point < design.points(); ++point) {
      const model::Parameters stored = design.parameters(point);
      model::Parameters right = stored;
      today.apply(right);
      model::Parameters wrong = stored;
      earlier.apply(wrong);
      for (const Formula& formula : formulas) {
        const model::ParameterKey& key = formula.parameter;
        if (is_same_result(key.get(wrong), key.get(stored)) &&
            !is_same_result(key.get(right), key.get(stored)))
          corrections[point].emplace_back(key, key.get(right));
      }
    }
  } catch (const FormulaError&) {
    return corrections;  // a formula that fails today has no right value to name
  }
  return corrections;
}

/// By point of `right`, the point of `wrong` that is the same but misrounded.
std::map<std::size_t, std::size_t> misrounded_pairs(const Design& wrong, const Design& right) {
  const std::map<std::size_t, Settings> corrections = corrections_of(wrong);
  if (corrections.empty()) return {};
  std::vector<Axis> axes = wrong.axes;
  axes.insert(axes.end(), right.axes.begin(), right.axes.end());
  std::map<std::vector<double>, std::size_t> by_corrected_row;
  for (const auto& [point, values] : corrections) {
    model::Parameters corrected = wrong.parameters(point);
    for (const auto& [key, value] : values) key.set(corrected, value);
    by_corrected_row[to_twelve_digits(row_on(axes, corrected))] = point;
  }
  std::map<std::size_t, std::size_t> pairs;
  for (std::size_t point = 0; point < right.points(); ++point) {
    const auto found =
        by_corrected_row.find(to_twelve_digits(row_on(axes, right.parameters(point))));
    if (found != by_corrected_row.end()) pairs[point] = found->second;
  }
  return pairs;
}

std::string misrounding_at(const Design& design, std::size_t point, const Settings& right) {
  return fmt::format("an earlier release misrounded a formula at {}, where it should give {}",
                     design.point_label(point), settings_label(right));
}

}  // namespace

std::string misrounding_warning(const Design& design) {
  const std::map<std::size_t, Settings> corrections = corrections_of(design);
  if (corrections.empty()) return "";
  const auto& [point, right] = *corrections.begin();
  return fmt::format(
      "{}{}. The file keeps the values that were simulated; for the right ones, run the sweep into "
      "a new file",
      misrounding_at(design, point, right),
      corrections.size() == 1 ? "" : ", and at " + counted(corrections.size() - 1, "other point"));
}

Design with_misrounded_values_of(const Design& held, Design other) {
  for (const auto& [point, held_point] : misrounded_pairs(held, other))
    other.rows[point] = row_on(other.axes, held.parameters(held_point));
  return other;
}

std::vector<std::string> misrounding_differences(const Design& held, const Design& other) {
  for (const auto& [wrong, right] : {std::pair(&held, &other), std::pair(&other, &held)}) {
    const auto pairs = misrounded_pairs(*wrong, *right);
    if (pairs.empty()) continue;
    const std::size_t point = pairs.begin()->second;
    return {"in one of the two, " + misrounding_at(*wrong, point, corrections_of(*wrong)[point])};
  }
  return {};
}

}  // namespace blinksweep::design
