#pragma once

#include <cstdint>
#include <map>
#include <optional>
#include <set>
#include <string>
#include <utility>
#include <vector>

#include "blinksweep/design/design.hpp"
#include "blinksweep/design/fit_plan.hpp"
#include "blinksweep/design/sweep.hpp"
#include "sweepfile/sweep_values.hpp"
#include "sweepfile/table_files.hpp"

namespace blinksweep::sweepfile {

/// What a sweep file and its overrides say, checked value by value but not yet as a whole.
struct SweepSettings {
  using Values = std::map<model::ParameterKey, Value>;

  struct GridAxis {
    model::ParameterKey parameter;
    Place place;
    std::vector<Value> values;
  };
  struct ListedPoint {
    Place place;
    Values values;
    std::optional<Value> member = {};  // the only one that has this point
  };
  /// The block `points`, or `members`.
  struct Listed {
    std::vector<model::ParameterKey> columns;  // as first named
    std::vector<ListedPoint> rows;
  };
  struct Derived : design::Formula {
    Place place;
    [[nodiscard]] const model::ParameterKey& named() const { return parameter; }
  };
  struct Ranged : design::Varied {
    Place place;
    [[nodiscard]] const model::ParameterKey& named() const { return range.parameter; }
  };
  struct PlacedTarget : design::Target {
    Place place;
  };
  struct Sample {
    Value count;
    std::vector<Ranged> of;

    [[nodiscard]] design::Sample resolved() const {
      design::Sample whole{.count = static_cast<std::size_t>(count.number)};
      for (const Ranged& ranged : of) whole.ranges.push_back(ranged.range);
      return whole;
    }
  };
  /// What a stage leaves unsaid, it has from the fit, or from the top level.
  struct Stage {
    Place place;
    std::string name;
    bool required = true;
    Values parameters;
    std::vector<Ranged> vary;
    std::vector<PlacedTarget> targets;
    std::optional<Value> evaluations, realizations, check_realizations;
  };
  struct Fit {
    Place place;
    std::vector<Stage> stages;  // without `stages`, one with no name
    std::optional<Value> members, evaluations, check_realizations;
  };

  const model::Preset* preset = nullptr;
  std::uint64_t seed = 1;
  Value realizations{1, {}};
  Values parameters;  // also the phases' values, and the turns of cycles
  std::vector<std::string> phases;
  std::map<std::string, std::size_t> cycle_lengths;  // by phase, and by "" for the point's own
  std::vector<GridAxis> axes;
  Listed points, members;
  std::vector<std::pair<model::ParameterKey, Place>> as_axes;  // columns of `points`
  std::vector<Derived> derived;
  std::optional<Sample> sample;
  std::optional<Fit> fit;

  /// Names whose values were wrong. Checks that involve them would only mislead.
  std::set<std::string> doubtful;
  /// An override took a column away, so points that differed only there are now one.
  bool points_collapsed = false;

  /// With phases that change nothing yet.
  [[nodiscard]] model::Parameters with_phases(model::Parameters base) const {
    for (const std::string& name : phases) base.protocol.push_back({name});
    return base;
  }
};

inline design::Settings settings_of(const SweepSettings::Values& values) {
  design::Settings settings;
  for (const auto& [parameter, value] : values) settings.emplace_back(parameter, value.number);
  return settings;
}

/// The NAME of NAME=VALUE, in lower case and without spaces.
std::string override_name(const std::string& text);

SweepSettings read_settings(const design::SweepSource& source, TableFiles& tables, Origin origin,
                            Mistakes& mistakes);
/// Of a sweep that was accepted before, with the tables that it keeps.
SweepSettings read_stored_settings(const design::SweepSource& source, Mistakes& mistakes);

}  // namespace blinksweep::sweepfile
