#include "sweepfile/blocks.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <map>
#include <string>
#include <tuple>
#include <vector>

#include "blinksweep/measures/measure_table.hpp"
#include "blinksweep/support/lookup.hpp"
#include "blinksweep/support/suggestion.hpp"
#include "blinksweep/support/text.hpp"
#include "sweepfile/keyed_map.hpp"
#include "sweepfile/table_rows.hpp"

namespace blinksweep::sweepfile {
namespace {

using Entry = YamlNode::Entry;
using Kind = YamlNode::Kind;
using model::ParameterInfo;
using model::ParameterKey;

const ParameterInfo sample_count = count_setting("sample.count", 1, design::most_points);
const ParameterInfo evaluations = count_setting("fit.evaluations", 1, design::most_evaluations);
const ParameterInfo check_realizations =
    count_setting("fit.check_realizations", 1, design::most_realizations);

ParameterInfo number_setting(const std::string& name) {
  constexpr double largest = 1e100;  // its square is still a number
  return {.name = name, .minimum = -largest, .maximum = largest};
}

/// The ranges of a section, with their starts if `optional_keys` allow them.
std::vector<SweepSettings::Ranged> read_ranges(const Entry* section,
                                               const std::vector<std::string>& optional_keys,
                                               NameReader& names, Mistakes& mistakes) {
  std::vector<SweepSettings::Ranged> ranges;
  if (section == nullptr) return ranges;
  const std::size_t mistakes_before = mistakes.count();
  names.walk_section(*section, [&](const ParameterKey& parameter, const Entry& entry) {
    if (!names.may_vary(parameter, entry.place)) return;
    if (parameter.is_choice()) {
      mistakes.add(entry.place,
                   parameter.name() + " is a choice, and has no range; list its values under axes");
      return;
    }
    const KeyedMap map(*entry.value, entry.place, parameter.name(),
                       {"range", {"from", "to"}, optional_keys}, mistakes);
    const auto range = map.range_of(parameter);
    if (!range) return;
    SweepSettings::Ranged ranged{{*range, {}}, entry.place};
    if (const auto start = map.read("start", parameter)) ranged.start = start->number;
    const auto [low, high] = std::minmax(range->from, range->to);
    if (low == high) {
      map.refuse("the range has equal ends; move one, or set the value under parameters");
    } else if (ranged.start && (*ranged.start < low || *ranged.start > high)) {
      map.refuse("start lies outside the range; move it between from and to");
    } else {
      ranges.push_back(ranged);
    }
  });
  if (ranges.empty() && mistakes.count() == mistakes_before) {
    mistakes.add(section->place,
                 fmt::format("'{}' is empty; give it ranges such as 'isi: {{from: 200, to: 800}}'",
                             section->key));
  }
  return ranges;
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

design::Settings read_conditions(const Entry& section, Mistakes& mistakes) {
  std::map<ParameterKey, double> values;
  NameReader names(mistakes);
  names.walk_section(section, [&](const ParameterKey& parameter, const Entry& entry) {
    const auto value = read_value(parameter, *entry.value, entry.place, mistakes);
    if (value && names.may_vary(parameter, entry.place)) values[parameter] = value->number;
  });
  return {values.begin(), values.end()};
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
  if (const Entry* at = map.find("at")) target.at = read_conditions(*at, mistakes);
  if (const auto within = map.read("within", number_setting("within"))) {
    target.within = within->number;
    if (target.within <= 0) map.refuse("within is the miss that counts as met; make it above 0");
  }
  int levels = 0;
  for (const auto kind : {design::Target::Kind::value, design::Target::Kind::at_least,
                          design::Target::Kind::at_most}) {
    const char* key = design::Target{.kind = kind}.kind_name();
    if (map.find(key) == nullptr) continue;
    ++levels;
    target.kind = kind;
    target.level = map.read(key, number_setting(key)).value_or(Value{}).number;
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

}  // namespace

std::optional<SweepSettings::Derived> read_formula(const ParameterKey& parameter,
                                                   const Entry& entry, Mistakes& mistakes) {
  std::string text = lower_case(entry.value->text);
  std::replace_if(
      text.begin(), text.end(), [](char letter) { return letter == '\n' || letter == '\t'; }, ' ');
  text.erase(text.find_last_not_of(' ') + 1);
  if (entry.value->kind != Kind::scalar || text.empty()) {
    mistakes.add(entry.place, parameter.name() + " needs one formula, such as 100 * 0.029 / p_c");
    return std::nullopt;
  }
  const design::Formula formula{parameter, text};
  try {
    design::inputs_of(formula);
    return SweepSettings::Derived{formula, entry.place};
  } catch (const design::FormulaError& error) {
    mistakes.add(entry.place, error.what());
    return std::nullopt;
  }
}

SweepSettings::Sample read_sample(const Entry& block, NameReader& names, Mistakes& mistakes) {
  const KeyedMap map(*block.value, block.place, "", {"sample", {"count", "of"}}, mistakes);
  return {map.read("count", sample_count).value_or(Value{1, block.place}),
          read_ranges(map.find("of"), {"scale"}, names, mistakes)};
}

SweepSettings::Fit read_fit(const Entry& block, Mistakes& mistakes) {
  NameReader names(mistakes);
  const KeyedMap map(*block.value, block.place, "",
                     {"fit", {"vary", "targets"}, {"evaluations", "check_realizations"}}, mistakes);
  SweepSettings::Fit fit{.place = block.place,
                         .vary = read_ranges(map.find("vary"), {"scale", "start"}, names, mistakes),
                         .evaluations = map.read("evaluations", evaluations),
                         .check_realizations = map.read("check_realizations", check_realizations)};
  if (const Entry* targets = map.find("targets")) fit.targets = read_targets(*targets, mistakes);
  return fit;
}

bool override_block_count(const Entry& entry, SweepSettings& settings, Mistakes& mistakes) {
  const auto set = [&](const ParameterKey& count, auto& block, auto member) {
    if (entry.key != count.name()) return false;
    if (!block) {
      mistakes.add(entry.place, fmt::format("the sweep file has no '{}' block; add one there",
                                            count.name().substr(0, count.name().find('.'))));
    } else if (const auto value = read_value(count, *entry.value, entry.place, mistakes)) {
      (*block).*member = *value;
    }
    return true;
  };
  return set(sample_count, settings.sample, &SweepSettings::Sample::count) ||
         set(evaluations, settings.fit, &SweepSettings::Fit::evaluations) ||
         set(check_realizations, settings.fit, &SweepSettings::Fit::check_realizations);
}

}  // namespace blinksweep::sweepfile
