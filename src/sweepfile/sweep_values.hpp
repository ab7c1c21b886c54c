#pragma once

#include <cstdint>
#include <optional>
#include <vector>

#include "blinksweep/model/parameter_key.hpp"
#include "sweepfile/yaml_tree.hpp"

namespace blinksweep::sweepfile {

struct Value {
  double number = 0;
  Place place;
};

// Each reads the value of one name, typed at `place`. What is wrong goes to `mistakes`.

std::optional<Value> read_value(const model::ParameterKey& parameter, const YamlNode& node,
                                Place place, Mistakes& mistakes);

/// A list, a range or a single value. Values that are wrong are left out.
std::vector<Value> read_axis(const model::ParameterKey& parameter, const YamlNode& node,
                             Place place, Mistakes& mistakes);

/// `[0,01, 0,03]` is four numbers to YAML. True if it reported such a list.
bool has_decimal_commas(const model::ParameterKey& parameter, const YamlNode& list,
                        Mistakes& mistakes);

/// All 64 bits of it, which a double could not hold.
std::optional<std::uint64_t> read_seed(const YamlNode& node, Place place, Mistakes& mistakes);

// Settings that are no parameters of the model, described in the same way to share the checks.
model::ParameterInfo count_setting(const std::string& name, double minimum, double maximum);
model::ParameterInfo choice_setting(const std::string& name, std::vector<std::string> choices);

}  // namespace blinksweep::sweepfile
