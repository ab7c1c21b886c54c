#include "sweepfile/blocks.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <string>
#include <vector>

#include "blinksweep/support/text.hpp"
#include "sweepfile/fit_block.hpp"
#include "sweepfile/keyed_map.hpp"

namespace blinksweep::sweepfile {
namespace {

using Entry = YamlNode::Entry;
using Kind = YamlNode::Kind;
using model::ParameterInfo;
using model::ParameterKey;

const ParameterInfo sample_count = count_setting("sample.count", 1, design::most_points);
}  // namespace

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
  using Fit = SweepSettings::Fit;
  using Stage = SweepSettings::Stage;
  const auto set_for_all_stages = [&](const ParameterKey& count, auto of_fit, auto of_stage) {
    if (!set(count, settings.fit, of_fit)) return false;
    if (!settings.fit) return true;
    for (Stage& stage : settings.fit->stages) (stage.*of_stage).reset();
    return true;
  };
  return set(sample_count, settings.sample, &SweepSettings::Sample::count) ||
         set(fit_members, settings.fit, &Fit::members) ||
         set_for_all_stages(fit_evaluations, &Fit::evaluations, &Stage::evaluations) ||
         set_for_all_stages(fit_checks, &Fit::check_realizations, &Stage::check_realizations);
}

}  // namespace blinksweep::sweepfile
