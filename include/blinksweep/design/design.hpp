#pragma once

#include <array>
#include <cstddef>
#include <cstdint>
#include <string>
#include <utility>
#include <vector>

#include "blinksweep/design/formulas.hpp"
#include "blinksweep/design/sample.hpp"
#include "blinksweep/design/shard.hpp"
#include "blinksweep/model/parameter_key.hpp"
#include "blinksweep/model/presets.hpp"
#include "blinksweep/model/random.hpp"

namespace blinksweep::design {

inline constexpr std::size_t most_points = 100'000;
inline constexpr std::size_t most_realizations = 1'000'000;
inline constexpr std::size_t most_tasks = 10'000'000;

/// Some parameters with their values.
using Settings = std::vector<std::pair<model::ParameterKey, double>>;

/// "isi = 250, p_c = 0.1".
std::string settings_label(const Settings& settings);

struct Axis {
  /// The block of the sweep file that it came from: axes, points, sample, derived or members.
  enum class Role { grid, listed, sampled, derived, member };
  static constexpr std::array role_names{"grid", "listed", "sampled", "derived", "member"};

  model::ParameterKey parameter;
  Role role = Role::grid;
  std::string formula = {};  // if it is derived
  bool logarithmic = false;  // if it is sampled; only Design::set_samples sets it

  [[nodiscard]] const char* role_name() const {
    return role_names.at(static_cast<std::size_t>(role));
  }
  /// Such an axis follows from the member's number, so labels leave it out.
  [[nodiscard]] bool is_set_by_members() const;
  /// The spacing of a formula makes no difference.
  bool operator==(const Axis& other) const {
    return Formula{parameter, formula} == Formula{other.parameter, other.formula} &&
           role == other.role && logarithmic == other.logarithmic;
  }
};

/// The value that a point has on each axis.
std::vector<double> row_on(const std::vector<Axis>& axes, const model::Parameters& parameters);

/// A sweep with every value resolved.
struct Design {
  const model::Preset* preset = model::find_preset("calibrated");
  std::uint64_t seed = 1;
  std::size_t realizations = 1;
  model::Parameters base;  // what the points share
  std::vector<Axis> axes;
  std::vector<std::vector<double>> rows;  // [point][axis]
  /// Those that gave it points, oldest first. A results file has them only in its sweep files.
  std::vector<Sample> samples;

  /// Also gives each sampled axis the scale of its first range.
  void set_samples(std::vector<Sample> drawn);

  [[nodiscard]] std::size_t points() const { return rows.size(); }
  [[nodiscard]] std::size_t tasks() const { return points() * realizations; }
  [[nodiscard]] std::size_t task(std::size_t point, std::size_t realization) const {
    return point * realizations + realization;
  }
  [[nodiscard]] std::size_t point_of(std::size_t task) const { return task / realizations; }
  [[nodiscard]] model::Seed seed_of(std::size_t task) const;

  [[nodiscard]] bool is_axis(const model::ParameterKey& parameter) const;
  [[nodiscard]] std::vector<std::size_t> axes_with(Axis::Role role) const;
  /// Of the derived axes.
  [[nodiscard]] std::vector<Formula> formulas() const;
  [[nodiscard]] model::Parameters parameters(std::size_t point) const;
  /// A point's value on each axis.
  [[nodiscard]] Settings settings(std::size_t point) const;
  /// The same, without what the members set.
  [[nodiscard]] Settings brief_settings(std::size_t point) const;
  /// Of the parameters that are no axes: those that differ from the preset, then the protocol's.
  [[nodiscard]] Settings changes() const;

  /// "point 3 (p_c = 0.029)".
  [[nodiscard]] std::string point_label(std::size_t point) const;
  /// "point 3 (p_c = 0.029), realization 7".
  [[nodiscard]] std::string task_label(std::size_t task) const;

  /// A shard's tasks, one realization after another, so that an unfinished file covers every
  /// point. The order in which the points were listed or added makes no difference to the split.
  [[nodiscard]] std::vector<std::size_t> tasks_of(Shard shard) const;
};

/// What would make `other` give other results than `held`, such as "seed is 2, not 1". A parameter
/// that is an axis in either makes no difference, unless a formula of one fails at the other's
/// points.
std::vector<std::string> differences(const Design& held, const Design& other);

/// `held`, with the realizations and points that `other` adds. New points come last.
Design extended(const Design& held, const Design& other);

/// Where each point of `part` lies in `whole`, which was extended by it.
std::vector<std::size_t> positions_in(const Design& whole, const Design& part);

}  // namespace blinksweep::design
