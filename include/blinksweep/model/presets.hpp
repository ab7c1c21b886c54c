#pragma once

#include <string>
#include <string_view>
#include <vector>

#include "blinksweep/model/parameters.hpp"

namespace blinksweep::model {

/// A named set of changes to the standard values of the parameter table.
struct Preset {
  struct Change {
    std::string parameter;
    double value = 0;
  };

  std::string name;
  std::string note;  // whose values they are, and what was fitted; the report prints it
  std::vector<Change> changes;

  [[nodiscard]] Parameters parameters() const;
};

const std::vector<Preset>& presets();
std::vector<std::string> preset_names();

/// Null for an unknown name.
const Preset* find_preset(std::string_view name);

}  // namespace blinksweep::model
