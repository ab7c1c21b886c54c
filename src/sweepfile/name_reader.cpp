#include "sweepfile/name_reader.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "blinksweep/model/protocol_parameters.hpp"
#include "blinksweep/support/lookup.hpp"
#include "blinksweep/support/suggestion.hpp"
#include "blinksweep/support/text.hpp"
#include "sweepfile/typos.hpp"

namespace blinksweep::sweepfile {
namespace {

using Kind = YamlNode::Kind;

/// Whether parameters nest under this name, as under `cs`.
bool is_family(const std::string& name) {
  if (const auto phased = model::split_phased(name))
    return phased->rest.empty() || is_family(phased->rest);
  if (name == "protocol") return true;
  const auto& table = model::parameter_table();
  return std::ranges::any_of(
      table, [&](const model::ParameterKey& key) { return key.name().starts_with(name + '.'); });
}

std::string cannot_change(const std::string& name) {
  if (name == "extinction_trials")
    return "a phase has no extinction_trials; add another phase, with 'us.rate: 0'";
  return name +
         " cannot change in mid-run; set it under parameters. A phase can change isi, cs.*, us.*, "
         "pc.silenced, "
         "the learning rates and each projection's weight";
}

}  // namespace

bool NameReader::is_first(const Entry& entry) {
  const auto [first, fresh] = given_.emplace(entry.key, entry.place);
  if (!fresh && !entry.merged) {
    mistakes_->add(
        entry.place,
        fmt::format("{} is given twice, first at {}; remove one{}", in_quotes(entry.key),
                    mistakes_->describe(first->second),
                    entry.key.ends_with("isi_order") ? " ({random: [...]} sets it too)" : ""));
  }
  return fresh;
}

void NameReader::walk_section(const Entry& section, const Visit& visit) {
  const YamlNode& node = *section.value;
  if (const std::string typo = missing_space(node.text); !typo.empty()) {
    mistakes_->add(node.place, typo);
  } else if (node.kind == Kind::scalar || !node.items.empty()) {
    mistakes_->add(
        section.place,
        fmt::format(
            "{} takes names with values; write each as 'name: value', with no '-' before it",
            section.key));
  }
  for (const Entry& entry : node.entries) walk(entry, visit);
}

void NameReader::walk(const Entry& entry, const Visit& visit) {
  if (const auto parameter = model::find_parameter(entry.key)) {
    if (is_first(entry)) visit(*parameter, entry);
  } else if (entry.value->kind == Kind::map && is_family(entry.key) &&
             entry.value->find("from") == nullptr) {
    for (const Entry& inner : entry.value->entries) {
      const std::string name = entry.key + '.' + inner.key;
      if (!model::find_parameter(name) && is_typo(inner, *mistakes_)) continue;
      walk({name, inner.place, inner.value, entry.merged || inner.merged}, visit);
    }
  } else {
    unknown_name(entry, false);
  }
}

bool NameReader::may_vary(const model::ParameterKey& parameter, Place place) const {
  if (!parameter.row->sweepable) {
    mistakes_->add(
        place,
        fmt::format("{} cannot be an axis, for a file has one set of bins; set it under parameters",
                    parameter.name()));
  }
  return parameter.row->sweepable;
}

void NameReader::unknown_name(const Entry& entry, bool at_top) const {
  if (is_typo(entry, *mistakes_)) return;
  const auto phased = model::split_phased(entry.key);
  if (phased && model::find_parameter(phased->rest)) {
    mistakes_->add(entry.place, cannot_change(phased->rest));
    return;
  }
  std::string fix;
  if (at_top && (model::find_parameter(entry.key) || is_family(entry.key))) {
    fix = " at the top level; indent it under 'parameters:' or 'axes:'";
  } else if (contains(top_names, entry.key)) {
    fix = " here; it belongs at the top level, with no indentation";
  } else if (phased && phased->rest == "repeat") {
    fix = "; repeat makes phases, so it can only stand in a row of protocol";
  } else if (phased && !suggestion(phased->rest, {"repeat"}).empty()) {
    fix = suggestion(phased->rest, {"repeat"});
  } else if (at_top) {
    fix = suggestion(entry.key, top_names);
    if (fix.empty()) fix = "; the top level takes " + join(top_names, ", ");
  } else {
    fix = model::advice_on_unknown(entry.key, overriding_ ? top_names : std::vector<std::string>());
  }
  mistakes_->add(entry.place, fmt::format("unknown name {}{}", in_quotes(entry.key), fix));
}

}  // namespace blinksweep::sweepfile
