#pragma once

#include <array>
#include <cstddef>
#include <optional>
#include <span>
#include <string>
#include <vector>

#include "blinksweep/design/design.hpp"
#include "blinksweep/design/formulas.hpp"
#include "blinksweep/design/range.hpp"

namespace blinksweep::design {

struct Varied {
  Range range;
  std::optional<double> start;

  /// A share of the way along, to about a millionth of the range: an answer is for people to read.
  [[nodiscard]] double at(double share) const;
  [[nodiscard]] double first() const { return start.value_or(at(0.5)); }

  bool operator==(const Varied&) const = default;
};

struct Target {
  enum class Kind { value, at_least, at_most };
  static constexpr std::array kind_names{"value", "at_least", "at_most"};

  std::string measure;
  Kind kind = Kind::value;
  double level = 0;
  double within = 1;       // the miss that still counts as met
  Settings at;             // in the table's order
  std::string phase = {};  // whose measure it is, if not the point's
  /// If there is one, the members' levels are spread from `level` to this.
  std::optional<double> last_level = {};

  /// How far `reached` lies above the level, in units of `within`.
  [[nodiscard]] double excess(double reached) const { return (reached - level) / within; }
  /// The size of the excess, or 0 on the right side of a bound. NaN if `reached` is.
  [[nodiscard]] double miss(double reached) const;
  [[nodiscard]] bool met_by(double reached) const { return miss(reached) <= 1; }

  [[nodiscard]] const char* kind_name() const {
    return kind_names.at(static_cast<std::size_t>(kind));
  }
  /// "timing in relearning at isi = 250".
  [[nodiscard]] std::string subject() const;
  /// "at least 0.35, within 0.03".
  [[nodiscard]] std::string demand() const;

  bool operator==(const Target&) const = default;
};

inline constexpr std::size_t most_evaluations = 1'000'000;
inline constexpr std::size_t default_evaluations_each = 100;  // for each varied parameter

/// One search: what it varies, and what it aims at.
struct FitStage {
  std::string name;  // empty in a fit without `stages`
  bool required = true;
  Settings parameters;  // for this stage's runs alone
  std::vector<Varied> vary;
  std::vector<Target> targets;
  std::size_t evaluations = 0;
  std::size_t realizations = 1;
  std::size_t check_realizations = 8;

  /// The targets' `at`, each once. A candidate is simulated under every one.
  [[nodiscard]] std::vector<Settings> conditions() const;
  [[nodiscard]] Settings settings_of(std::span<const double> candidate) const;
  /// Each start, or else the middle of the range.
  [[nodiscard]] std::vector<double> first_candidate() const;
  /// That, and a few dozen more that are spread over the ranges.
  [[nodiscard]] std::vector<std::vector<double>> probes() const;

  [[nodiscard]] bool seeks_a_root() const { return vary.size() == 1 && targets.size() == 1; }
  /// The candidates in a generation of the general search.
  [[nodiscard]] std::size_t population() const;
  /// For one point.
  [[nodiscard]] double most_tasks() const;
};

/// A sweep file's `fit` block. Each point of its design is fitted by itself, stage after stage.
struct FitPlan {
  std::vector<FitStage> stages;
  /// They may use what is varied, so they are worked out for each candidate, and are no axes.
  std::vector<Formula> formulas;
  /// By member: how far along a spread target's range its level lies.
  std::vector<double> member_shares;
  /// Whether the members after the first start from points that are spread over the ranges.
  bool spreads_starts = false;

  [[nodiscard]] bool has_stages() const { return !stages.front().name.empty(); }
  [[nodiscard]] bool spreads_a_target() const;
  /// Of all stages, each once.
  [[nodiscard]] std::vector<model::ParameterKey> varied() const;
  /// The first realization that no search sees.
  [[nodiscard]] std::size_t first_unseen() const;
  [[nodiscard]] double most_tasks(std::size_t points) const;

  /// A stage with one member's own levels and starts. What it varies again starts at its value in
  /// the `earlier` answers.
  [[nodiscard]] FitStage stage_for(std::size_t stage, std::size_t member,
                                   const Settings& earlier = {}) const;
};

/// Shares from 0 to 1 for at least so many members. They are even if none are `held`. Otherwise
/// those stay, and the new ones lie as far from them as the even ones allow.
std::vector<double> spread_shares(std::size_t members, std::vector<double> held = {});

}  // namespace blinksweep::design
