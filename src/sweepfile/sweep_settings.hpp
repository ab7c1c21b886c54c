#pragma once

#include <cstdint>
#include <map>
#include <set>
#include <string>
#include <vector>

#include "blinksweep/design/design.hpp"
#include "sweepfile/sweep_values.hpp"

namespace blinksweep::sweepfile {

/// What a sweep file and its overrides say, checked value by value but not yet as a whole.
struct SweepSettings {
  using Parameter = const model::ParameterInfo*;
  using Values = std::map<Parameter, Value>;

  struct GridAxis {
    Parameter parameter;
    Place place;
    std::vector<Value> values;
  };
  struct ListedPoint {
    Place place;
    Values values;
  };

  const model::Preset* preset = nullptr;
  std::uint64_t seed = 1;
  Value realizations{1, {}};
  Values parameters;
  std::vector<GridAxis> axes;
  std::vector<Parameter> columns;  // of the listed points, as first named
  std::vector<ListedPoint> points;

  /// Names whose values were wrong. Checks that involve them would only mislead.
  std::set<std::string> doubtful;
  /// An override took a column away, so points that differed only there are now one.
  bool points_collapsed = false;
};

/// The NAME of NAME=VALUE, in lower case and without spaces.
std::string override_name(const std::string& text);

SweepSettings read_settings(const std::string& text, const std::vector<std::string>& overrides,
                            Mistakes& mistakes);

}  // namespace blinksweep::sweepfile
