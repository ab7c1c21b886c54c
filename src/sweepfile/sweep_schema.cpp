#include <fmt/format.h>

#include "blinksweep/design/json.hpp"
#include "blinksweep/design/members.hpp"
#include "blinksweep/measures/measure_table.hpp"
#include "blinksweep/model/protocol_parameters.hpp"
#include "blinksweep/support/lookup.hpp"
#include "blinksweep/support/text.hpp"
#include "blinksweep/sweepfile/sweep_file.hpp"
#include "sweepfile/sweep_values.hpp"

namespace blinksweep::sweepfile {
namespace {

using model::ParameterInfo;
using model::ValueKind;

constexpr const char* phase_trials_name = "phase_trials";
constexpr const char* phase_name_pattern = "[A-Za-z0-9_-]+";

design::Json reference(const std::string& name) { return {{"$ref", "#/definitions/" + name}}; }

design::Json closed_object(const design::Json& properties) {
  return {{"type", "object"}, {"properties", properties}, {"additionalProperties", false}};
}

design::Json value_schema(const ParameterInfo& info) {
  design::Json schema{{"description", info.unit.empty()
                                          ? info.meaning
                                          : fmt::format("{} [{}]", info.meaning, info.unit)}};
  if (info.kind == ValueKind::choice) {
    schema["enum"] = info.choices;
  } else {
    schema["type"] = info.kind == ValueKind::count ? "integer" : "number";
    schema["minimum"] = design::json_value(info, info.minimum);
    schema["maximum"] = design::json_value(info, info.maximum);
  }
  return schema;
}

design::Json axis_schema(const ParameterInfo& info) {
  const design::Json value = reference("value:" + info.name);
  design::Json forms = design::Json::array(
      {value, {{"type", "array"}, {"items", value}, {"minItems", 1}, {"uniqueItems", true}}});
  if (info.kind != ValueKind::choice) {
    forms.push_back(
        {{"allOf", design::Json::array(
                       {reference("range"), {{"properties", {{"from", value}, {"to", value}}}}})}});
  }
  return {{"description", info.meaning}, {"anyOf", forms}};
}

design::Json count_schema(std::size_t most) {
  return {{"type", "integer"}, {"minimum", 1}, {"maximum", most}};
}

design::Json requiring(const std::vector<std::string>& keys, const design::Json& properties) {
  design::Json schema = closed_object(properties);
  schema["required"] = keys;
  return schema;
}

design::Json scale_schema() { return {{"enum", design::Json::array({"linear", "log"})}}; }

design::Json ends_schema(bool with_start) {
  const design::Json number{{"type", "number"}};
  design::Json keys{{"from", number}, {"to", number}, {"scale", scale_schema()}};
  if (with_start) keys["start"] = number;
  return requiring({"from", "to"}, keys);
}

/// The names under a prefix, each of them both dotted and nested. A kind that ends in a colon has a
/// definition for each parameter. Any other has one for all numbers.
design::Json names_under(const std::string& prefix, const std::string& kind,
                         bool in_phase = false) {
  design::Json properties = design::Json::object();
  const bool own = kind.ends_with(':');
  for (const ParameterInfo& info : model::parameter_table()) {
    if (!info.name.starts_with(prefix) || (kind != "value:" && !info.sweepable) ||
        (!own && info.kind == ValueKind::choice) || (in_phase && !info.by_phase))
      continue;
    const std::string rest = info.name.substr(prefix.size());
    properties[rest] = reference(
        own ? kind + (in_phase && rest == "trials" ? phase_trials_name : info.name) : kind);
    for (auto dot = rest.find('.'); dot != std::string::npos; dot = rest.find('.', dot + 1)) {
      const std::string family = rest.substr(0, dot);
      if (!properties.contains(family))
        properties[family] = names_under(prefix + family + '.', kind, in_phase);
    }
  }
  return closed_object(properties);
}

/// The same, with the turns of a cycle and the values of any phase.
design::Json section_of(const std::string& kind) {
  const std::string turn = "isi\\.[1-9][0-9]*$";
  const design::Json of_turn = reference(kind.ends_with(':') ? kind + "isi" : kind);
  design::Json phase = names_under("", kind, true);
  phase["patternProperties"] = {{"^" + turn, of_turn}};

  design::Json section = names_under("", kind);
  section["properties"]["protocol"] = {{"type", "object"}, {"additionalProperties", phase}};
  const std::string prefix = fmt::format("^protocol\\.{}", phase_name_pattern);
  design::Json& patterns = section["patternProperties"];
  patterns = {{"^" + turn, of_turn}, {prefix + "\\." + turn, of_turn}, {prefix + "$", phase}};
  for (const auto& item : phase["properties"].items()) {
    patterns[fmt::format("{}\\.{}$", prefix, join(split(item.key(), '.'), "\\."))] = item.value();
  }
  return section;
}

design::Json with_cycle(design::Json values) {
  const design::Json interval = reference("value:isi");
  const design::Json turns{
      {"type", "array"}, {"items", interval}, {"minItems", 1}, {"maxItems", model::most_turns}};
  values["properties"]["isi"] = {
      {"anyOf", design::Json::array({interval, requiring({"cycle"}, {{"cycle", turns}}),
                                     requiring({"random"}, {{"random", turns}})})}};
  return values;
}

design::Json phase_name_schema() {
  return {{"type", design::Json::array({"string", "integer"})},
          {"pattern", fmt::format("^{}$", phase_name_pattern)}};
}

design::Json phase_schema() {
  design::Json phase = with_cycle(names_under("", "value:", true));
  phase["properties"]["name"] = phase_name_schema();
  phase["properties"]["repeat"] = count_schema(model::most_phases);
  phase["required"] = {"name", "trials"};
  return phase;
}

design::Json one_or_list(const design::Json& item) {
  const design::Json list{{"type", "array"}, {"items", item}, {"minItems", 1}};
  return {{"anyOf", design::Json::array({list, item})}};
}

design::Json or_table_file(design::Json rows) {
  rows["anyOf"].push_back({{"type", "string"},
                           {"pattern", "\\.[A-Za-z]+$"},
                           {"description", "a CSV file, relative to this one"}});
  return rows;
}

design::Json fit_schema() {
  std::vector<std::string> names;
  for (const auto scope : {measures::Scope::point, measures::Scope::phase}) {
    for (const auto& measure : measures::measure_table(scope)) add_if_new(names, measure.name);
  }
  design::Json target = requiring(
      {"measure", "within"}, {{"measure", {{"enum", names}}},
                              {"within", {{"type", "number"}, {"exclusiveMinimum", 0}}},
                              {"at", reference("values")},
                              {"phase", {{"type", design::Json::array({"string", "integer"})}}}});
  for (const char* kind : design::Target::kind_names) {
    const design::Json number{{"type", "number"}};
    const design::Json spread = requiring({"from", "to"}, {{"from", number}, {"to", number}});
    target["properties"][kind] = {{"anyOf", design::Json::array({number, spread})}};
    target["oneOf"].push_back({{"required", design::Json::array({kind})}});
  }
  const design::Json search{{"vary", reference("vary")},
                            {"targets", or_table_file(one_or_list(target))},
                            {"evaluations", count_schema(design::most_evaluations)},
                            {"check_realizations", count_schema(design::most_realizations)}};
  design::Json stage = requiring({"name", "vary", "targets"}, search);
  stage["properties"].update({{"name", phase_name_schema()},
                              {"required", {{"type", "boolean"}}},
                              {"parameters", reference("values")},
                              {"realizations", count_schema(design::most_realizations)}});
  design::Json fit = closed_object(search);
  fit["properties"]["members"] = count_schema(design::most_members);
  fit["properties"]["stages"] = one_or_list(stage);
  const auto has = [](const char* key) {
    return design::Json{{"required", design::Json::array({key})}};
  };
  fit["if"] = has("stages");
  fit["then"] = {{"not", {{"anyOf", design::Json::array({has("vary"), has("targets")})}}}};
  fit["else"] = {{"allOf", design::Json::array({has("vary"), has("targets")})}};
  return fit;
}

}  // namespace

std::string sweep_file_schema() {
  const design::Json range =
      requiring({"from", "to", "count"}, {{"from", true},
                                          {"to", true},
                                          {"count", count_schema(design::most_points)},
                                          {"scale", scale_schema()}});
  design::Json definitions{{"range", range}, {"values", section_of("value:")}};
  for (const ParameterInfo& info : model::parameter_table()) {
    definitions["value:" + info.name] = value_schema(info);
    if (info.sweepable) definitions["axis:" + info.name] = axis_schema(info);
    if (info.sweepable)
      definitions["column:" + info.name] = one_or_list(reference("value:" + info.name));
  }
  ParameterInfo phase_trials =
      count_setting(phase_trials_name, 0, model::parameter_named("trials").row->maximum);
  phase_trials.meaning = "trials of the phase";
  definitions["value:" + phase_trials.name] = value_schema(phase_trials);
  definitions["axis:" + phase_trials.name] = axis_schema(phase_trials);
  definitions["column:" + phase_trials.name] = one_or_list(reference("value:" + phase_trials.name));
  definitions["formula"] = {{"type", design::Json::array({"string", "number"})}};
  definitions["sampled"] = ends_schema(false);
  definitions["varied"] = ends_schema(true);

  definitions["vary"] = section_of("varied");
  definitions["columns"] = section_of("column:");

  design::Json members = one_or_list(reference("values"));
  members["anyOf"].push_back(reference("columns"));
  const design::Json member = value_schema(*design::member_key().row);
  definitions["point"] = definitions["values"];
  definitions["point"]["properties"]["member"] = member;
  design::Json points = one_or_list(reference("point"));
  points["anyOf"].push_back(definitions["columns"]);
  points["anyOf"].back()["properties"]["member"] = one_or_list(member);

  design::Json schema{{"$schema", "http://json-schema.org/draft-07/schema#"},
                      {"title", "blinksweep sweep file"}};
  schema.update(closed_object(
      {{"preset", {{"enum", model::preset_names()}}},
       {"seed", {{"type", "integer"}, {"minimum", 0}, {"maximum", UINT64_MAX}}},
       {"realizations", count_schema(design::most_realizations)},
       {"parameters", with_cycle(section_of("value:"))},
       {"protocol", one_or_list(phase_schema())},
       {"axes", section_of("axis:")},
       {"points", or_table_file(points)},
       {"as_axes", one_or_list({{"type", "string"}})},
       {"members", or_table_file(members)},
       {"derived", section_of("formula")},
       {"sample", requiring({"count", "of"}, {{"count", count_schema(design::most_points)},
                                              {"of", section_of("sampled")}})},
       {"fit", fit_schema()}}));
  schema["required"] = {"preset"};
  schema["patternProperties"] = {{"^x-", true}};
  schema["definitions"] = definitions;
  return design::json_text(schema, -1);
}

}  // namespace blinksweep::sweepfile
