#pragma once

#include <map>
#include <optional>
#include <string>
#include <vector>

#include "blinksweep/design/design.hpp"
#include "blinksweep/design/fit_plan.hpp"

namespace blinksweep::design {

/// A sweep as the user gave it.
struct SweepSource {
  std::string text;                                // as typed, in UTF-8
  std::vector<std::string> overrides;              // each NAME=VALUE
  std::map<std::string, std::string> tables = {};  // the CSV files that it names, in UTF-8

  [[nodiscard]] std::size_t bytes() const {
    std::size_t count = text.size();
    for (const auto& [name, table] : tables) count += name.size() + table.size();
    return count;
  }
  bool operator==(const SweepSource&) const = default;
};

struct Sweep {
  SweepSource source;
  Design design;
  std::vector<std::string> notes;  // where it was not taken word for word
  std::optional<FitPlan> fit;
};

}  // namespace blinksweep::design
