#include <fmt/format.h>

#include "blinksweep/design/json.hpp"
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

/// The names under a prefix, each of them both dotted and nested.
design::Json names_under(const std::string& prefix, const std::string& kind) {
  design::Json properties = design::Json::object();
  for (const ParameterInfo& info : model::parameter_table()) {
    if (!info.name.starts_with(prefix) || (kind == "axis:" && !info.sweepable)) continue;
    const std::string rest = info.name.substr(prefix.size());
    properties[rest] = reference(kind + info.name);
    for (auto dot = rest.find('.'); dot != std::string::npos; dot = rest.find('.', dot + 1)) {
      const std::string family = rest.substr(0, dot);
      if (!properties.contains(family))
        properties[family] = names_under(prefix + family + '.', kind);
    }
  }
  return closed_object(properties);
}

}  // namespace

std::string sweep_file_schema() {
  design::Json range = closed_object(
      {{"from", true},
       {"to", true},
       {"count", {{"type", "integer"}, {"minimum", 1}, {"maximum", design::most_points}}},
       {"scale", {{"enum", design::Json::array({"linear", "log"})}}}});
  range["required"] = {"from", "to", "count"};
  design::Json definitions{{"range", range}, {"values", names_under("", "value:")}};
  for (const ParameterInfo& info : model::parameter_table()) {
    definitions["value:" + info.name] = value_schema(info);
    if (info.sweepable) definitions["axis:" + info.name] = axis_schema(info);
  }

  const design::Json point_list{{"type", "array"}, {"items", reference("values")}, {"minItems", 1}};
  design::Json schema{{"$schema", "http://json-schema.org/draft-07/schema#"},
                      {"title", "blinksweep sweep file"}};
  schema.update(closed_object(
      {{"preset", {{"enum", model::preset_names()}}},
       {"seed", {{"type", "integer"}, {"minimum", 0}, {"maximum", UINT64_MAX}}},
       {"realizations",
        {{"type", "integer"}, {"minimum", 1}, {"maximum", design::most_realizations}}},
       {"parameters", reference("values")},
       {"axes", names_under("", "axis:")},
       {"points", {{"anyOf", design::Json::array({point_list, reference("values")})}}}}));
  schema["required"] = {"preset"};
  schema["patternProperties"] = {{"^x-", true}};
  schema["definitions"] = definitions;
  return design::json_text(schema, -1);
}

}  // namespace blinksweep::sweepfile
