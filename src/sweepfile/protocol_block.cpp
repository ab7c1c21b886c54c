#include "sweepfile/protocol_block.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <map>
#include <optional>
#include <string>

#include "blinksweep/model/protocol_parameters.hpp"
#include "blinksweep/support/text.hpp"
#include "sweepfile/keyed_map.hpp"
#include "sweepfile/table_rows.hpp"
#include "sweepfile/typos.hpp"

namespace blinksweep::sweepfile {
namespace {

using Entry = YamlNode::Entry;
using Kind = YamlNode::Kind;

constexpr const char* example = "{name: acquisition, trials: 300}";

/// `earlier` has the names so far, in lower case.
bool is_new_phase_name(const std::string& name, Place place, std::map<std::string, Place>& earlier,
                       Mistakes& mistakes) {
  if (!model::is_phase_name(name)) {
    mistakes.add(place, fmt::format("{} cannot name a phase; it is part of parameters' "
                                    "names, so use 1 to {} of a-z, A-Z, 0-9, '_' and '-'",
                                    in_quotes(name), model::longest_phase_name));
    return false;
  }
  const auto [first, fresh] = earlier.emplace(lower_case(name), place);
  if (!fresh) {
    mistakes.add(
        place,
        fmt::format("the phase name {} is repeated, first at {}; rename one, such as to {}_2",
                    in_quotes(name), mistakes.describe(first->second), name));
  }
  return fresh;
}

/// Those of the phases that a row makes. Empty if one is wrong.
std::vector<std::string> read_phase_names(const YamlNode& row, Place place,
                                          std::map<std::string, Place>& earlier,
                                          Mistakes& mistakes) {
  const Entry* entry = row.find("name");
  if (entry == nullptr) {
    const auto mistyped = [&](const Entry& other) {
      return other.key.starts_with("name") && is_typo(other, mistakes);
    };
    if (std::ranges::none_of(row.entries, mistyped))
      mistakes.add(place, fmt::format("a phase needs a name; write it as {}", example));
    return {};
  }
  const std::string& name = entry->value->text;
  std::vector<std::string> names{name};
  if (const Entry* repeat = row.find("repeat"); repeat != nullptr && model::is_phase_name(name)) {
    const auto count = read_value(count_setting("repeat", 1, model::most_phases), *repeat->value,
                                  repeat->place, mistakes);
    names.clear();
    for (int i = 1; count && i <= count->number; ++i) names.push_back(name + std::to_string(i));
  }
  for (const std::string& each : names) {
    if (!is_new_phase_name(each, entry->place, earlier, mistakes)) return {};
  }
  return names;
}

void read_phase(const YamlNode& row, Place place, const std::string& name,
                const NameReader::Visit& fix, Mistakes& mistakes) {
  const std::size_t mistakes_before = mistakes.count();
  NameReader names(mistakes);
  for (const Entry& entry : row.entries) {
    if (entry.key == "name" || entry.key == "repeat") {
      names.is_first(entry);
    } else if (model::find_parameter(entry.key) || !is_typo(entry, mistakes)) {
      const std::string key = fmt::format("protocol.{}.{}", lower_case(name), entry.key);
      names.walk({key, entry.place, entry.value, entry.merged}, fix);
    }
  }
  if (row.find("trials") == nullptr && mistakes.count() == mistakes_before) {
    mistakes.add(place, fmt::format("the phase {} has no trials; add 'trials: 100'", name));
  }
}

}  // namespace

void read_protocol(const Entry& block, const NameReader::Visit& fix, SweepSettings& settings,
                   Mistakes& mistakes) {
  const auto rows = read_rows(block, "name", mistakes);
  if (!rows) {
    settings.doubtful.insert("protocol");
    return;
  }
  const bool lone_and_nameless =
      rows->size() == 1 && rows->front() == block.value && block.value->find("name") == nullptr;
  if (rows->empty() || rows->size() > model::most_phases || lone_and_nameless) {
    mistakes.give_up(block.place,
                     fmt::format("protocol is a list of 1 to {} phases; write rows such as '- {}'",
                                 model::most_phases, example));
  }
  std::map<std::string, Place> names;
  for (const YamlNode::Pointer& row : *rows) {
    const Place place = row->kind == Kind::nothing ? block.place : row->place;
    const std::vector<std::string> made = read_phase_names(*row, place, names, mistakes);
    if (made.empty()) settings.doubtful.insert("protocol");
    const std::size_t mistakes_before = mistakes.count();
    for (const std::string& name : made) {
      settings.phases.push_back(name);
      // A mistake in a repeated phase is told once.
      if (mistakes.count() == mistakes_before) {
        read_phase(*row, place, name, fix, mistakes);
      } else {
        settings.doubtful.insert("protocol");
      }
    }
    if (settings.phases.size() > model::most_phases) {
      mistakes.give_up(place, fmt::format("with its repeats, the protocol passes the limit of {} "
                                          "phases; use fewer and longer ones",
                                          model::most_phases));
    }
  }
}

bool is_cycle(const model::ParameterKey& parameter, const YamlNode& node) {
  return parameter.turn == 0 && parameter.row == &model::isi_row() && node.kind == Kind::map &&
         node.find("from") == nullptr;
}

Cycle read_cycle(const model::ParameterKey& interval, const Entry& entry, Mistakes& mistakes) {
  const KeyedMap map(*entry.value, entry.place, interval.name(),
                     {"changing interval", {}, {"cycle", "random"}}, mistakes);
  if (!map.valid()) return {};
  const bool random = map.find("random") != nullptr;
  if (random == (map.find("cycle") != nullptr)) {
    map.refuse(
        "give either {cycle: [250, 750]}, which trials take in turn, or {random: [250, 750]}, "
        "which they draw from");
    return {};
  }
  const std::string key = random ? "random" : "cycle";
  const auto& items = map.find(key)->value->items;
  if (items.empty() || items.size() > model::most_turns) {
    map.refuse(fmt::format("{} is a list of 1 to {} intervals; write {{{}: [250, 750]}}",
                           random ? "random" : "a cycle", model::most_turns, key));
  }
  std::vector<Value> turns;
  for (const YamlNode::Pointer& item : items) {
    if (const auto value = read_value(interval, *item, entry.place, mistakes))
      turns.push_back(*value);
  }
  if (turns.size() != items.size() || turns.size() > model::most_turns) turns.clear();
  return {turns, random};
}

}  // namespace blinksweep::sweepfile
