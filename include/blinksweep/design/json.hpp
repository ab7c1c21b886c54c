#pragma once

#include <nlohmann/json.hpp>
#include <string>

#include "blinksweep/model/parameter_key.hpp"

namespace blinksweep::design {

/// Keeps keys in the order given, and writes NaN as null.
using Json = nlohmann::ordered_json;

inline Json json_value(const model::ParameterKey& parameter, double value) {
  if (parameter.row->kind == model::ValueKind::choice) return parameter.text(value);
  if (parameter.row->kind == model::ValueKind::count) return static_cast<std::int64_t>(value);
  return value;
}

/// A negative indent puts it all on one line. Bytes that are not UTF-8 are replaced.
inline std::string json_text(const Json& json, int indent = 2) {
  return json.dump(indent, ' ', false, Json::error_handler_t::replace) + '\n';
}

}  // namespace blinksweep::design
