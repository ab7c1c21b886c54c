// What keeps a sweep from continuing a results file.

#include <fmt/format.h>

#include <map>
#include <string>
#include <vector>

#include "blinksweep/design/agreement.hpp"
#include "blinksweep/design/design.hpp"
#include "blinksweep/design/formulas.hpp"
#include "blinksweep/design/members.hpp"
#include "blinksweep/design/misrounding.hpp"
#include "blinksweep/model/protocol_parameters.hpp"
#include "blinksweep/support/lookup.hpp"
#include "blinksweep/support/text.hpp"

namespace blinksweep::design {
namespace {

bool holds_at(const Formulas& formula, const model::ParameterKey& derived,
              model::Parameters point) {
  const double given = derived.get(point);
  try {
    formula.apply(point);
  } catch (const FormulaError&) {
    return false;
  }
  return is_same_result(derived.get(point), given);
}

bool holds_throughout(const Axis& derived, const Design& design) {
  const Formula formula{derived.parameter, derived.formula};
  // An earlier release may have worked out a design's own formula.
  const bool own = contains(design.formulas(), formula);
  try {
    const Formulas today({formula});
    const Formulas earlier({formula}, Formulas::Rounding::exact);
    for (std::size_t point = 0; point < design.points(); ++point) {
      const model::Parameters parameters = design.parameters(point);
      if (!holds_at(today, derived.parameter, parameters) &&
          !(own && holds_at(earlier, derived.parameter, parameters)))
        return false;
    }
    return true;
  } catch (const FormulaError&) {
    return false;
  }
}

/// A file states one formula for all of its points.
void add_formula_differences(const Design& held, const Design& other,
                             std::vector<std::string>& found) {
  std::map<std::string, std::string> by_name;
  for (const Axis& axis : other.axes) {
    if (axis.role != Axis::Role::derived || holds_throughout(axis, held)) continue;
    by_name[axis.parameter.name()] =
        fmt::format("is {}, which the held points do not follow", axis.formula);
  }
  for (const Axis& axis : held.axes) {
    if (axis.role != Axis::Role::derived || holds_throughout(axis, other)) continue;
    by_name[axis.parameter.name()] = "no longer follows " + axis.formula;
  }
  for (const auto& [name, change] : by_name) found.push_back(fmt::format("{} {}", name, change));
}

/// Its phases and cycles, without their values: "the phases a, b (a cycle of 2)".
std::string outline_of(const model::Parameters& point) {
  const auto cycle = [](const std::vector<double>& turns) {
    return turns.empty() ? "" : fmt::format(" (a cycle of {})", turns.size());
  };
  std::vector<std::string> phases;
  for (const model::PhaseChanges& phase : point.protocol)
    phases.push_back(lower_case(phase.name) + cycle(phase.isi_cycle));
  return (phases.empty() ? "no protocol" : "the phases") + cycle(point.isi_cycle) +
         (phases.empty() ? "" : " " + join(phases, ", "));
}

void add_protocol_differences(const Design& held, const Design& other,
                              std::vector<std::string>& found) {
  const model::Parameters was = held.parameters(0);
  const model::Parameters is = other.parameters(0);
  if (outline_of(was) != outline_of(is)) {
    found.push_back(fmt::format("it has {}, and they have {}", outline_of(is), outline_of(was)));
    return;
  }
  const auto varies = [&](const model::ParameterKey& key) {
    return held.is_axis(key) || other.is_axis(key);
  };
  std::map<model::ParameterKey, int> set_by;
  for (const model::Parameters* point : {&was, &is}) {
    for (const model::ParameterKey& key : model::protocol_parameters(*point)) ++set_by[key];
  }
  for (const auto& [key, count] : set_by) {
    const std::string name = key.name();
    if (varies(key)) continue;
    if (count == 1 && varies(key.plain())) {
      found.push_back(fmt::format("{} is set in one, and follows an axis in the other", name));
    } else if (!agree(key.get(was), key.get(is))) {
      found.push_back(
          fmt::format("{} is {}, not {}", name, key.text(key.get(is)), key.text(key.get(was))));
    }
  }
}

}  // namespace

std::vector<std::string> differences(const Design& held, const Design& other) {
  std::vector<std::string> found;
  if (other.seed != held.seed)
    found.push_back(fmt::format("seed is {}, not {}", other.seed, held.seed));
  if (other.preset != held.preset) {
    // It stands for the parameters that follow from it.
    found.push_back(fmt::format("preset is {}, not {}", other.preset->name, held.preset->name));
    return found;
  }
  add_protocol_differences(held, other, found);
  for (const model::ParameterKey& key : model::plain_parameters()) {
    const double was = key.get(held.base);
    const double is = key.get(other.base);
    if (!agree(was, is) && !held.is_axis(key) && !other.is_axis(key)) {
      found.push_back(
          fmt::format("{} is {}, not {}{}", key.name(), key.text(is), key.text(was),
                      key.row->affects == model::Affects::summary
                          ? " (summary and plot take it with --set, and need no new run)"
                          : ""));
    }
  }
  if (found.empty()) found = member_differences(held, other);
  if (found.empty()) add_formula_differences(held, other, found);
  return found.empty() ? misrounding_differences(held, other) : found;
}

}  // namespace blinksweep::design
