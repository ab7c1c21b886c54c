#pragma once

#include <cstddef>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "blinksweep/model/parameter_table.hpp"

namespace blinksweep::model {

/// Says which value of a point is meant: a row of the table, either for the whole point or within
/// one phase, and for `isi` perhaps at one turn of its cycle. Whatever sweeps, fits or stores a
/// value does so through its key. The names are NAME, protocol.PHASE.NAME, and isi.1, isi.2 ...
struct ParameterKey {
  ParameterKey() = default;
  /// The row must outlive the key.
  ParameterKey(const ParameterInfo& of, std::string_view in_phase = {}, std::size_t at_turn = 0);

  const ParameterInfo* row = nullptr;
  std::string phase;     // in lower case; empty for the whole point
  std::size_t turn = 0;  // from 1; 0 outside a cycle

  /// In no phase and no cycle.
  [[nodiscard]] bool is_plain() const { return phase.empty() && turn == 0; }
  [[nodiscard]] bool is_choice() const { return row->kind == ValueKind::choice; }
  [[nodiscard]] ParameterKey plain() const { return *row; }
  [[nodiscard]] std::string name() const;
  [[nodiscard]] std::string meaning() const;

  /// What a phase does not change, it has from the point.
  [[nodiscard]] double get(const Parameters& parameters) const;
  /// The phase must exist. In a phase, a single interval and a cycle replace each other.
  void set(Parameters& parameters, double value) const;

  /// The row's, except that a phase may have no trials.
  [[nodiscard]] double minimum() const;
  [[nodiscard]] bool in_range(double value) const;
  /// In range, and whole if it must be.
  [[nodiscard]] bool allows(double value) const;
  /// "0 to 1", or "cell or cluster".
  [[nodiscard]] std::string allowed() const;
  /// The value as a sweep file would have it.
  [[nodiscard]] std::string text(double value) const;
  /// The same for people to read, with a real number rounded.
  [[nodiscard]] std::string brief(double value) const;

  bool operator==(const ParameterKey&) const = default;
  /// The table's order, and then the others by name.
  bool operator<(const ParameterKey& other) const;
};

/// A plain key for each row of the table, in its order.
const std::vector<ParameterKey>& plain_parameters();

/// Empty for an unknown name. Whether a protocol has that phase or turn is another matter.
std::optional<ParameterKey> find_parameter(std::string_view name);
/// For a name in the program's own text. Throws std::logic_error if it is unknown.
ParameterKey parameter_named(std::string_view name);

/// What follows the report of an unknown name: the nearest one, also among `more`, or where to
/// look.
std::string advice_on_unknown(const std::string& name, const std::vector<std::string>& more = {});

}  // namespace blinksweep::model
