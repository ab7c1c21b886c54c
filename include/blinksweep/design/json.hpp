#pragma once

#include <nlohmann/json.hpp>
#include <string>

#include "blinksweep/design/design.hpp"
#include "blinksweep/design/sweep.hpp"

namespace blinksweep::design {

/// Keeps keys in the order given, and writes NaN as null.
using Json = nlohmann::ordered_json;

inline Json json_value(const model::ParameterKey& parameter, double value) {
  if (parameter.is_choice()) return parameter.text(value);
  if (parameter.row->kind == model::ValueKind::count) return static_cast<std::int64_t>(value);
  return value;
}

inline Json settings_json(const Settings& settings) {
  Json json = Json::object();
  for (const auto& [key, value] : settings) json[key.name()] = json_value(key, value);
  return json;
}

/// A negative indent puts it all on one line. Bytes that are not UTF-8 are replaced.
inline std::string json_text(const Json& json, int indent = 2) {
  return json.dump(indent, ' ', false, Json::error_handler_t::replace) + '\n';
}

inline Json source_json(const SweepSource& source) {
  return {{"text", source.text}, {"overrides", source.overrides}, {"tables", source.tables}};
}

}  // namespace blinksweep::design
