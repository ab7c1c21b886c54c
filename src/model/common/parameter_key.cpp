#include "blinksweep/model/parameter_key.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <cstring>
#include <stdexcept>

#include "blinksweep/model/protocol_parameters.hpp"
#include "blinksweep/support/lookup.hpp"
#include "blinksweep/support/suggestion.hpp"
#include "blinksweep/support/text.hpp"

namespace blinksweep::model {
namespace {

template <class Field>
double read_field(const Parameters& parameters, std::size_t offset) {
  Field field = 0;
  std::memcpy(&field, reinterpret_cast<const char*>(&parameters) + offset, sizeof field);
  return field;
}

template <class Field>
void write_field(Parameters& parameters, std::size_t offset, Field field) {
  std::memcpy(reinterpret_cast<char*>(&parameters) + offset, &field, sizeof field);
}

/// The N of isi.N, or 0.
std::size_t turn_of(std::string_view name) {
  for (std::size_t turn = 1; name.starts_with("isi.") && turn <= most_turns; ++turn) {
    if (name.substr(4) == std::to_string(turn)) return turn;
  }
  return 0;
}

}  // namespace

ParameterKey::ParameterKey(const ParameterInfo& of, std::string_view in_phase, std::size_t at_turn)
    : row(&of), phase(lower_case(std::string(in_phase))), turn(at_turn) {}

std::string ParameterKey::name() const {
  return (phase.empty() ? "" : "protocol." + phase + '.') + row->name +
         (turn == 0 ? "" : '.' + std::to_string(turn));
}

std::string ParameterKey::meaning() const {
  return (!phase.empty() && counts_trials(row->name) ? "trials" : row->meaning) +
         (turn == 0 ? "" : fmt::format(", at turn {} of its cycle", turn)) +
         (phase.empty() ? "" : ", in the phase " + phase);
}

double ParameterKey::get(const Parameters& parameters) const {
  const auto number = find_phase(parameters, phase);
  const PhaseChanges* changes = number ? &parameters.protocol[*number] : nullptr;
  if (turn > 0) {
    const auto& cycle = number ? cycle_in(*changes, parameters) : parameters.isi_cycle;
    if (turn <= cycle.size()) return cycle[turn - 1];
  } else if (number && changes->values.contains(row)) {
    return changes->values.at(row);
  }
  return row->kind == ValueKind::real ? read_field<double>(parameters, row->offset)
                                      : read_field<int>(parameters, row->offset);
}

void ParameterKey::set(Parameters& parameters, double value) const {
  const auto set_turn = [&](std::vector<double>& cycle) {
    cycle.resize(std::max(cycle.size(), turn));
    cycle[turn - 1] = value;
  };
  if (phase.empty()) {
    if (turn > 0) return set_turn(parameters.isi_cycle);
    if (row->kind == ValueKind::real) return write_field(parameters, row->offset, value);
    return write_field(parameters, row->offset, static_cast<int>(value));
  }
  const auto number = find_phase(parameters, phase);
  if (!number) throw std::logic_error("the protocol has no phase for " + name());
  PhaseChanges& changes = parameters.protocol[*number];
  if (turn > 0) {
    set_turn(changes.isi_cycle);
    changes.values.erase(row);
  } else {
    changes.values[row] = value;
    if (row == &isi_row()) changes.isi_cycle.clear();
  }
}

double ParameterKey::minimum() const {
  return !phase.empty() && counts_trials(row->name) ? 0 : row->minimum;
}

bool ParameterKey::in_range(double value) const {
  return value >= minimum() && value <= row->maximum;
}

bool ParameterKey::allows(double value) const {
  return in_range(value) && (row->kind == ValueKind::real || value == std::floor(value));
}

std::string ParameterKey::allowed() const {
  if (row->kind == ValueKind::choice) return in_words(row->choices, "or");
  return fmt::format("{} to {}", exact_text(minimum()), exact_text(row->maximum));
}

std::string ParameterKey::text(double value) const {
  return row->kind == ValueKind::choice ? row->choices.at(static_cast<std::size_t>(value))
                                        : exact_text(value);
}

std::string ParameterKey::brief(double value) const {
  return row->kind == ValueKind::real ? rounded_text(value, 5) : text(value);
}

bool ParameterKey::operator<(const ParameterKey& other) const {
  if (is_plain() != other.is_plain()) return is_plain();
  return is_plain() ? row < other.row : name() < other.name();
}

const std::vector<ParameterKey>& plain_parameters() {
  static const std::vector<ParameterKey> keys(parameter_table().begin(), parameter_table().end());
  return keys;
}

std::optional<ParameterKey> find_parameter(std::string_view name) {
  const auto [phase, rest] = split_phased(name).value_or(PhasedName{"", std::string(name)});
  if (const std::size_t turn = turn_of(rest)) return ParameterKey(isi_row(), phase, turn);
  const ParameterInfo* row = find_named(parameter_table(), rest);
  if (row == nullptr || !(phase.empty() || row->by_phase)) return std::nullopt;
  return ParameterKey(*row, phase);
}

ParameterKey parameter_named(std::string_view name) {
  if (const auto key = find_parameter(name)) return *key;
  throw std::logic_error("no parameter is named " + std::string(name));
}

std::string advice_on_unknown(const std::string& name, const std::vector<std::string>& more) {
  const std::string phase = split_phased(name).value_or(PhasedName{}).phase;
  std::vector<std::string> known;
  for (const ParameterInfo& row : parameter_table()) {
    if (phase.empty() || row.by_phase) known.push_back(ParameterKey(row, phase).name());
  }
  known.insert(known.end(), more.begin(), more.end());
  const std::string fix = suggestion(name, known);
  return fix.empty() ? "; 'blinksweep params' lists the names" : fix;
}

}  // namespace blinksweep::model
