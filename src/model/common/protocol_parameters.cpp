#include "blinksweep/model/protocol_parameters.hpp"

#include <algorithm>
#include <cctype>

#include "blinksweep/support/text.hpp"

namespace blinksweep::model {
namespace {

constexpr std::string_view prefix = "protocol.";

void add_turns(std::string_view phase, const std::vector<double>& cycle,
               std::vector<ParameterKey>& list) {
  for (std::size_t turn = 1; turn <= cycle.size(); ++turn)
    list.emplace_back(isi_row(), phase, turn);
}

}  // namespace

bool is_phase_name(std::string_view name) {
  return !name.empty() && name.size() <= longest_phase_name &&
         lower_case(std::string(name))
                 .find_first_not_of("abcdefghijklmnopqrstuvwxyz0123456789_-") == std::string::npos;
}

std::optional<std::size_t> find_phase(const Parameters& parameters, const std::string& name) {
  if (name.empty()) return std::nullopt;
  const auto lower = [](unsigned char letter) { return static_cast<char>(std::tolower(letter)); };
  for (std::size_t number = 0; number < parameters.protocol.size(); ++number) {
    if (std::ranges::equal(parameters.protocol[number].name, name, {}, lower)) return number;
  }
  return std::nullopt;
}

const ParameterInfo& isi_row() {
  static const ParameterInfo* const row = parameter_named("isi").row;
  return *row;
}

std::optional<PhasedName> split_phased(std::string_view name) {
  if (!name.starts_with(prefix)) return std::nullopt;
  name.remove_prefix(prefix.size());
  const std::string_view phase = name.substr(0, name.find('.'));
  if (!is_phase_name(phase)) return std::nullopt;
  name.remove_prefix(std::min(name.size(), phase.size() + 1));
  return PhasedName{std::string(phase), std::string(name)};
}

std::vector<ParameterKey> protocol_parameters(const Parameters& parameters) {
  std::vector<ParameterKey> list;
  add_turns("", parameters.isi_cycle, list);
  for (const PhaseChanges& phase : parameters.protocol) {
    for (const auto& [row, value] : phase.values) list.emplace_back(*row, phase.name);
    add_turns(phase.name, phase.isi_cycle, list);
  }
  return list;
}

std::vector<ParameterKey> stated_parameters(const Parameters& parameters) {
  std::vector<ParameterKey> list;
  for (const ParameterInfo& info : parameter_table()) {
    if (parameters.protocol.empty() || !counts_trials(info.name)) list.emplace_back(info);
  }
  for (const ParameterKey& key : protocol_parameters(parameters)) list.push_back(key);
  return list;
}

std::vector<ParameterKey> every_parameter(const Parameters& parameters) {
  std::vector<ParameterKey> list = plain_parameters();
  add_turns("", parameters.isi_cycle, list);
  for (const PhaseChanges& phase : parameters.protocol) {
    const std::vector<double>& cycle = cycle_in(phase, parameters);
    for (const ParameterInfo& info : parameter_table()) {
      if (info.by_phase && (cycle.empty() || &info != &isi_row()))
        list.emplace_back(info, phase.name);
    }
    add_turns(phase.name, cycle, list);
  }
  return list;
}

const std::vector<double>& cycle_in(const PhaseChanges& phase, const Parameters& parameters) {
  return phase.isi_cycle.empty() && !phase.values.contains(&isi_row()) ? parameters.isi_cycle
                                                                       : phase.isi_cycle;
}

std::vector<double> values_of(const Parameters& parameters) {
  std::vector<double> values;
  for (const ParameterKey& key : every_parameter(parameters)) values.push_back(key.get(parameters));
  return values;
}

}  // namespace blinksweep::model
