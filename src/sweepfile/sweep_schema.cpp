#include <fmt/format.h>

#include "blinksweep/design/json.hpp"
#include "blinksweep/measures/measure_table.hpp"
#include "blinksweep/support/text.hpp"
#include "blinksweep/sweepfile/sweep_file.hpp"

namespace blinksweep::sweepfile {
namespace {

using model::ParameterInfo;
using model::ValueKind;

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
design::Json names_under(const std::string& prefix, const std::string& kind) {
  design::Json properties = design::Json::object();
  const bool own = kind.ends_with(':');
  for (const ParameterInfo& info : model::parameter_table()) {
    if (!info.name.starts_with(prefix) || (kind != "value:" && !info.sweepable) ||
        (!own && info.kind == ValueKind::choice))
      continue;
    const std::string rest = info.name.substr(prefix.size());
    properties[rest] = reference(own ? kind + info.name : kind);
    for (auto dot = rest.find('.'); dot != std::string::npos; dot = rest.find('.', dot + 1)) {
      const std::string family = rest.substr(0, dot);
      if (!properties.contains(family))
        properties[family] = names_under(prefix + family + '.', kind);
    }
  }
  return closed_object(properties);
}

design::Json one_or_list(const design::Json& item) {
  const design::Json list{{"type", "array"}, {"items", item}, {"minItems", 1}};
  return {{"anyOf", design::Json::array({list, item})}};
}

design::Json fit_schema() {
  std::vector<std::string> names;
  for (const measures::MeasureInfo& measure : measures::measure_table())
    names.push_back(measure.name);
  design::Json target =
      requiring({"measure", "within"}, {{"measure", {{"enum", names}}},
                                        {"within", {{"type", "number"}, {"exclusiveMinimum", 0}}},
                                        {"at", reference("values")}});
  for (const char* kind : design::Target::kind_names) {
    target["properties"][kind] = {{"type", "number"}};
    target["oneOf"].push_back({{"required", design::Json::array({kind})}});
  }
  return requiring({"vary", "targets"},
                   {{"vary", names_under("", "varied")},
                    {"targets", one_or_list(target)},
                    {"evaluations", count_schema(design::most_evaluations)},
                    {"check_realizations", count_schema(design::most_realizations)}});
}

}  // namespace

std::string sweep_file_schema() {
  const design::Json range =
      requiring({"from", "to", "count"}, {{"from", true},
                                          {"to", true},
                                          {"count", count_schema(design::most_points)},
                                          {"scale", scale_schema()}});
  design::Json definitions{{"range", range}, {"values", names_under("", "value:")}};
  for (const ParameterInfo& info : model::parameter_table()) {
    definitions["value:" + info.name] = value_schema(info);
    if (info.sweepable) definitions["axis:" + info.name] = axis_schema(info);
  }
  definitions["formula"] = {{"type", design::Json::array({"string", "number"})}};
  definitions["sampled"] = ends_schema(false);
  definitions["varied"] = ends_schema(true);

  design::Json schema{{"$schema", "http://json-schema.org/draft-07/schema#"},
                      {"title", "blinksweep sweep file"}};
  schema.update(closed_object(
      {{"preset", {{"enum", model::preset_names()}}},
       {"seed", {{"type", "integer"}, {"minimum", 0}, {"maximum", UINT64_MAX}}},
       {"realizations", count_schema(design::most_realizations)},
       {"parameters", reference("values")},
       {"axes", names_under("", "axis:")},
       {"points", one_or_list(reference("values"))},
       {"derived", names_under("", "formula")},
       {"sample", requiring({"count", "of"}, {{"count", count_schema(design::most_points)},
                                              {"of", names_under("", "sampled")}})},
       {"fit", fit_schema()}}));
  schema["required"] = {"preset"};
  schema["patternProperties"] = {{"^x-", true}};
  schema["definitions"] = definitions;
  return design::json_text(schema, -1);
}

}  // namespace blinksweep::sweepfile
