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

/// A sweep file's `fit` block. Each point of its design is fitted by itself.
struct FitPlan {
  std::vector<Varied> vary;
  std::vector<Target> targets;
  std::size_t evaluations = 0;
  std::size_t check_realizations = 8;
  /// They may use what is varied, so they are worked out for each candidate, and are no axes.
  std::vector<Formula> formulas;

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
  [[nodiscard]] double most_tasks(std::size_t points, std::size_t realizations) const;
};

}  // namespace blinksweep::design
