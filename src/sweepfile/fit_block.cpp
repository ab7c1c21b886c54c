#include "sweepfile/fit_block.hpp"

#include <fmt/format.h>

#include <optional>
#include <string>
#include <tuple>
#include <utility>
#include <vector>

#include "blinksweep/measures/measure_table.hpp"
#include "blinksweep/model/protocol_parameters.hpp"
#include "blinksweep/support/lookup.hpp"
#include "blinksweep/support/suggestion.hpp"
#include "blinksweep/support/text.hpp"
#include "sweepfile/blocks.hpp"
#include "sweepfile/keyed_map.hpp"
#include "sweepfile/table_rows.hpp"

namespace blinksweep::sweepfile {
namespace {

using Entry = YamlNode::Entry;
using Kind = YamlNode::Kind;
using model::ParameterInfo;
using model::ParameterKey;

ParameterInfo number_setting(const std::string& name) {
  constexpr double largest = 1e100;  // its square is still a number
  return {.name = name, .minimum = -largest, .maximum = largest};
}

std::vector<std::string> measure_names(measures::Scope scope) {
  std::vector<std::string> names;
  for (const auto& row : measures::measure_table(scope)) names.push_back(row.name);
  return names;
}

std::string read_measure(const Entry& entry, bool of_phase, Mistakes& mistakes) {
  const std::vector<std::string> of_points = measure_names(measures::Scope::point);
  const std::vector<std::string> of_phases = measure_names(measures::Scope::phase);
  const auto& [known, others] =
      of_phase ? std::tie(of_phases, of_points) : std::tie(of_points, of_phases);
  std::string name = lower_case(entry.value->text);
  if (contains(known, name)) return name;
  if (contains(others, name)) {
    mistakes.add(entry.place,
                 of_phase ? fmt::format("{} is no measure of a phase; remove 'phase', or use {}",
                                        name, join(known, ", "))
                          : name + " is a measure of a phase; add one, as in 'phase: acquisition'");
  } else {
    const std::string fix = suggestion(name, known);
    mistakes.add(entry.place, fmt::format("unknown measure {}{}", in_quotes(name),
                                          fix.empty() ? "; use " + join(known, ", ") : fix));
  }
  return name;
}

SweepSettings::Values read_values(const Entry& section, Mistakes& mistakes) {
  SweepSettings::Values values;
  NameReader names(mistakes);
  names.walk_section(section, [&](const ParameterKey& parameter, const Entry& entry) {
    const auto value = read_value(parameter, *entry.value, entry.place, mistakes);
    if (value && names.may_vary(parameter, entry.place)) values[parameter] = *value;
  });
  return values;
}

/// One number, or a range to spread over the members.
void read_level(const Entry& entry, design::Target& target, Mistakes& mistakes) {
  const ParameterInfo number = number_setting(entry.key);
  if (entry.value->kind != Kind::map) {
    target.level = read_value(number, *entry.value, entry.place, mistakes).value_or(Value{}).number;
    return;
  }
  const KeyedMap map(*entry.value, entry.place, entry.key, {"spread", {"from", "to"}}, mistakes);
  target.level = map.read("from", number).value_or(Value{}).number;
  target.last_level = map.read("to", number).value_or(Value{}).number;
}

std::optional<design::Target> read_target(const YamlNode& node, Place place, Mistakes& mistakes) {
  const std::size_t mistakes_before = mistakes.count();
  const KeyedMap map(
      node, place, "",
      {"target", {"measure", "within"}, {"value", "at_least", "at_most", "at", "phase"}}, mistakes);
  design::Target target;
  const Entry* phase = map.find("phase");
  if (phase != nullptr) {
    target.phase = phase->value->text;
    if (target.phase.empty()) map.refuse("phase takes one name; give it, or remove it");
  }
  if (const Entry* measure = map.find("measure"))
    target.measure = read_measure(*measure, phase != nullptr, mistakes);
  if (const Entry* at = map.find("at")) target.at = settings_of(read_values(*at, mistakes));
  if (const auto within = map.read("within", number_setting("within"))) {
    target.within = within->number;
    if (target.within <= 0) map.refuse("within is the miss that counts as met; make it above 0");
  }
  int levels = 0;
  for (const auto kind : {design::Target::Kind::value, design::Target::Kind::at_least,
                          design::Target::Kind::at_most}) {
    const Entry* level = map.find(design::Target{.kind = kind}.kind_name());
    if (level == nullptr) continue;
    ++levels;
    target.kind = kind;
    read_level(*level, target, mistakes);
  }
  if (map.valid() && levels != 1) {
    map.refuse(
        "a target takes exactly one of value, at_least and at_most; for two bounds, "
        "write two targets");
  }
  if (!map.valid() || mistakes.count() > mistakes_before) return std::nullopt;
  return target;
}

std::vector<SweepSettings::PlacedTarget> read_targets(const Entry& section, Mistakes& mistakes) {
  const auto rows = read_rows(section, "measure", mistakes);
  if (!rows) return {};
  if (rows->empty()) {
    mistakes.add(section.place,
                 "targets is empty, or no list; write rows such as "
                 "'- {measure: gr_rate_trial, value: 32.5, within: 1}'");
  }
  std::vector<SweepSettings::PlacedTarget> targets;
  for (const YamlNode::Pointer& row : *rows) {
    const Place place = row->kind == Kind::nothing ? section.place : row->place;
    if (const auto target = read_target(*row, place, mistakes)) targets.push_back({*target, place});
  }
  return targets;
}

/// The keys that a stage shares with a fit that has no stages.
SweepSettings::Stage read_search(const KeyedMap& map, Place place, Mistakes& mistakes) {
  NameReader names(mistakes);
  SweepSettings::Stage stage{
      .place = place, .vary = read_ranges(map.find("vary"), {"scale", "start"}, names, mistakes)};
  if (const Entry* targets = map.find("targets")) stage.targets = read_targets(*targets, mistakes);
  return stage;
}

SweepSettings::Stage read_stage(const YamlNode& node, Place place, Mistakes& mistakes) {
  const KeyedMap map(
      node, place, "",
      {"stage",
       {"name", "vary", "targets"},
       {"parameters", "required", "evaluations", "realizations", "check_realizations"}},
      mistakes);
  SweepSettings::Stage stage = read_search(map, place, mistakes);
  if (const Entry* name = map.find("name")) {
    stage.name = name->value->text;
    if (!model::is_phase_name(stage.name)) {
      mistakes.add(name->place,
                   fmt::format("{} cannot name a stage; use 1 to {} of a-z, A-Z, 0-9, '_' and '-'",
                               in_quotes(stage.name), model::longest_phase_name));
    }
  }
  if (const Entry* parameters = map.find("parameters"))
    stage.parameters = read_values(*parameters, mistakes);
  // R writes yes and no.
  const ParameterInfo required = choice_setting("required", {"true", "false", "yes", "no"});
  if (const auto value = map.read("required", required))
    stage.required = static_cast<int>(value->number) % 2 == 0;
  stage.evaluations = map.read("evaluations", fit_evaluations);
  stage.realizations =
      map.read("realizations", count_setting("realizations", 1, design::most_realizations));
  stage.check_realizations = map.read("check_realizations", fit_checks);
  return stage;
}

std::vector<SweepSettings::Stage> read_stages(const Entry& section, Mistakes& mistakes) {
  const YamlNode& node = *section.value;
  const auto rows = node.kind == Kind::map ? std::vector{section.value} : node.items;
  if (rows.empty()) {
    mistakes.add(section.place,
                 "stages is empty, or no list; give each a '- name:', with 'vary' and 'targets'");
  }
  std::vector<SweepSettings::Stage> stages;
  for (const YamlNode::Pointer& row : rows) {
    const Place place = row->kind == Kind::nothing ? section.place : row->place;
    const SweepSettings::Stage stage = read_stage(*row, place, mistakes);
    if (const auto* first = find_named(stages, stage.name); first && !stage.name.empty()) {
      mistakes.add(place, fmt::format("the stage at {} is named {} too; rename one",
                                      mistakes.describe(first->place), in_quotes(stage.name)));
    }
    stages.push_back(stage);
  }
  return stages;
}

}  // namespace

SweepSettings::Fit read_fit(const Entry& block, Mistakes& mistakes) {
  const Entry* stages = block.value->find("stages");
  std::vector<std::string> keys{"evaluations", "check_realizations", "members", "stages"};
  std::vector<std::string> required{"vary", "targets"};
  if (stages != nullptr) {
    for (const std::string& key : std::exchange(required, {})) {
      keys.push_back(key);
      if (const Entry* entry = block.value->find(key))
        mistakes.add(entry->place,
                     in_quotes(key) + " cannot stand beside 'stages'; move it into one");
    }
  }
  const KeyedMap map(*block.value, block.place, "", {"fit", required, keys}, mistakes);
  return {.place = block.place,
          .stages = stages == nullptr ? std::vector{read_search(map, block.place, mistakes)}
                                      : read_stages(*stages, mistakes),
          .members = map.read("members", fit_members),
          .evaluations = map.read("evaluations", fit_evaluations),
          .check_realizations = map.read("check_realizations", fit_checks)};
}

}  // namespace blinksweep::sweepfile
