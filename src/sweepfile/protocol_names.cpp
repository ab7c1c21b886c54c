#include "sweepfile/protocol_names.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <string>
#include <utility>
#include <vector>

#include "blinksweep/model/protocol.hpp"
#include "blinksweep/model/protocol_parameters.hpp"
#include "blinksweep/support/suggestion.hpp"
#include "blinksweep/support/text.hpp"

namespace blinksweep::sweepfile {
namespace {

using model::ParameterKey;

/// Every place outside `parameters` and the phases that names a parameter.
std::vector<std::pair<ParameterKey, Place>> other_mentions(const SweepSettings& settings) {
  std::vector<std::pair<ParameterKey, Place>> found;
  for (const auto& axis : settings.axes) found.emplace_back(axis.parameter, axis.place);
  for (const SweepSettings::Listed* listed : {&settings.points, &settings.members}) {
    for (const ParameterKey& column : listed->columns) {
      const auto first = std::ranges::find_if(
          listed->rows, [&](const auto& row) { return row.values.contains(column); });
      found.emplace_back(column, first == listed->rows.end() ? Place{} : first->place);
    }
  }
  for (const auto& derived : settings.derived) {
    found.emplace_back(derived.parameter, derived.place);
    for (const ParameterKey& input : design::inputs_of(derived))
      found.emplace_back(input, derived.place);
  }
  if (settings.sample) {
    for (const auto& range : settings.sample->of) found.emplace_back(range.named(), range.place);
  }
  if (!settings.fit) return found;
  for (const auto& stage : settings.fit->stages) {
    for (const auto& [parameter, value] : stage.parameters)
      found.emplace_back(parameter, value.place);
    for (const auto& range : stage.vary) found.emplace_back(range.named(), range.place);
    for (const auto& target : stage.targets) {
      for (const auto& setting : target.at) found.emplace_back(setting.first, target.place);
    }
  }
  return found;
}

std::string unknown_phase(const std::string& name, const std::vector<std::string>& phases) {
  const std::string fix = suggestion(name, phases);
  return fmt::format("no phase is named {}{}", in_quotes(name),
                     fix.empty() ? "; the phases are " + join(phases, ", ") : fix);
}

std::string cycle_fault(const ParameterKey& parameter, const SweepSettings& settings) {
  const ParameterKey single(model::isi_row(), parameter.phase);
  const auto turns_in = [&](const std::string& phase) {
    const auto found = settings.cycle_lengths.find(phase);
    return found == settings.cycle_lengths.end() ? 0 : found->second;
  };
  const std::size_t turns = turns_in(parameter.phase);
  if (parameter.turn > turns) {
    return fmt::format("{} is no turn of a cycle here; give '{}: {{cycle: [...]}}' {} or more",
                       parameter.name(), single.name(), counted(parameter.turn, "value"));
  }
  const bool inherits = turns == 0 && turns_in("") > 0 && !settings.parameters.contains(single);
  if (parameter != single || (turns == 0 && !inherits)) return "";
  return fmt::format(
      "{0} cycles, so it has no one value; name a turn, such as {1}.1, or give {0} "
      "a single interval",
      single.name(), inherits ? "isi" : single.name());
}

std::string fault_of(const ParameterKey& parameter, const SweepSettings& settings) {
  const std::string name = parameter.name();
  if (settings.phases.empty()) {
    return parameter.phase.empty()
               ? cycle_fault(parameter, settings)
               : fmt::format(
                     "{} needs a protocol; add 'protocol:' with a row such as '- {{name: "
                     "{}, trials: 300}}'",
                     name, parameter.phase);
  }
  if (model::counts_trials(name)) {
    return fmt::format(
        "{} cannot go with a protocol, whose phases have their own trials; remove "
        "it, and use {}",
        name,
        name == "trials" ? "protocol." + lower_case(settings.phases[0]) + ".trials"
                         : "a phase with 'us.rate: 0'");
  }
  const auto same = [&](const std::string& phase) { return lower_case(phase) == parameter.phase; };
  if (!parameter.phase.empty() && std::ranges::none_of(settings.phases, same)) {
    return name + ": " + unknown_phase(parameter.phase, settings.phases);
  }
  return cycle_fault(parameter, settings);
}

void check_target_phases(const SweepSettings& settings, const SweepSettings::Stage& stage,
                         Mistakes& mistakes) {
  const model::Protocol protocol(settings.with_phases({}));
  for (const auto& target : stage.targets) {
    if (target.phase.empty() || protocol.number_named(target.phase) < protocol.phases().size())
      continue;
    std::vector<std::string> names;
    for (const model::Phase& phase : protocol.phases()) names.push_back(phase.name);
    mistakes.add(target.place, unknown_phase(target.phase, names));
  }
}

}  // namespace

void require_names_to_fit_protocol(const SweepSettings& settings, Mistakes& mistakes) {
  if (settings.doubtful.contains("protocol")) mistakes.throw_if_any();
  const std::size_t mistakes_before = mistakes.count();
  auto mentions = other_mentions(settings);
  for (const auto& [parameter, value] : settings.parameters)
    mentions.emplace_back(parameter, value.place);
  for (const auto& [parameter, place] : mentions) {
    if (const std::string fault = fault_of(parameter, settings); !fault.empty())
      mistakes.add(place, fault);
  }
  if (settings.fit) {
    for (const auto& stage : settings.fit->stages) check_target_phases(settings, stage, mistakes);
  }
  if (mistakes.count() > mistakes_before) mistakes.throw_if_any();
}

}  // namespace blinksweep::sweepfile
