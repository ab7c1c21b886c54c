#pragma once

#include <cstddef>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "blinksweep/model/parameter_key.hpp"

/// A point's phases and cycles, and the keys of the values that they hold.
namespace blinksweep::model {

inline constexpr std::size_t most_phases = 100;
inline constexpr std::size_t most_turns = 100;
inline constexpr std::size_t longest_phase_name = 40;

/// Letters, digits, '_' and '-'. Their case makes no difference.
bool is_phase_name(std::string_view name);

/// Its place in the protocol, if that has such a phase. The name is in lower case.
std::optional<std::size_t> find_phase(const Parameters& parameters, const std::string& name);

/// The one parameter that can cycle.
const ParameterInfo& isi_row();

/// The phase's own cycle, or the one that it inherits. Empty if it has a single interval.
const std::vector<double>& cycle_in(const PhaseChanges& phase, const Parameters& parameters);

/// The two parts of protocol.PHASE.REST. The second may be empty.
struct PhasedName {
  std::string phase;
  std::string rest;
};
std::optional<PhasedName> split_phased(std::string_view name);

/// Those that were set: the turns of the cycle, then each phase's trials and changes.
std::vector<ParameterKey> protocol_parameters(const Parameters& parameters);

/// `trials` and `extinction_trials`, which mean nothing beside a protocol.
inline bool counts_trials(const std::string& name) {
  return name == "trials" || name == "extinction_trials";
}

/// The rows of the table that mean something, and then protocol_parameters().
std::vector<ParameterKey> stated_parameters(const Parameters& parameters);

/// The table, and all that each phase could change. Setting them in this order makes a copy.
std::vector<ParameterKey> every_parameter(const Parameters& parameters);

/// The values of every_parameter(). Two points are the same point when these are equal.
std::vector<double> values_of(const Parameters& parameters);

}  // namespace blinksweep::model
