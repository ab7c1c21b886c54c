#include "blinksweep/design/sweep_text.hpp"

#include <fmt/format.h>

#include <cstddef>

#include "blinksweep/design/json.hpp"
#include "blinksweep/model/protocol_parameters.hpp"
#include "blinksweep/support/text.hpp"

namespace blinksweep::design {
namespace {

std::string entry(const model::ParameterKey& parameter, double value) {
  return parameter.name() + ": " + value_text(parameter, value);
}

/// Those of some settings and a cycle, which may be empty.
std::vector<std::string> entries_of(const Settings& settings, const std::vector<double>& cycle) {
  std::vector<std::string> entries;
  const char* order = "cycle";
  for (const auto& [key, value] : settings) {
    if (!cycle.empty() && key.name() == "isi_order" && key.text(value) == "random") {
      order = "random";
    } else if (cycle.empty() || key.row != &model::isi_row()) {
      entries.push_back(entry(key, value));
    }
  }
  std::vector<std::string> turns;
  for (const double isi : cycle) turns.push_back(value_text(model::isi_row(), isi));
  if (!cycle.empty()) entries.push_back(fmt::format("isi: {{{}: [{}]}}", order, join(turns, ", ")));
  return entries;
}

}  // namespace

/// YAML 1.1, which Python reads, takes 1e-06 for a word.
std::string value_text(const model::ParameterKey& parameter, double value) {
  std::string text = parameter.text(value);
  const std::size_t exponent = text.find('e');
  if (!parameter.is_choice() && exponent != std::string::npos &&
      text.find('.') == std::string::npos) {
    text.insert(exponent, ".0");
  }
  return text;
}

std::string row_text(const Settings& settings) {
  std::vector<std::string> entries;
  for (const auto& [parameter, value] : settings) entries.push_back(entry(parameter, value));
  return fmt::format("  - {{{}}}", join(entries, ", "));
}

std::string parameters_block(const Settings& changes, const model::Parameters& point) {
  Settings plain = changes;
  std::erase_if(plain, [](const auto& setting) { return !setting.first.is_plain(); });
  const std::vector<std::string> entries = entries_of(plain, point.isi_cycle);
  return entries.empty() ? "" : "parameters:\n  " + join(entries, "\n  ") + '\n';
}

std::string protocol_block(const model::Parameters& point) {
  std::string text = point.protocol.empty() ? "" : "protocol:\n";
  for (const model::PhaseChanges& phase : point.protocol) {
    Settings values;
    for (const auto& [row, value] : phase.values) values.emplace_back(*row, value);
    std::vector<std::string> entries = entries_of(values, phase.isi_cycle);
    entries.insert(entries.begin(), fmt::format("name: \"{}\"", phase.name));
    text += fmt::format("  - {{{}}}\n", join(entries, ", "));
  }
  return text;
}

std::string derived_block(const std::vector<Formula>& formulas) {
  std::string text = formulas.empty() ? "" : "derived:\n";
  for (const Formula& formula : formulas)
    text += fmt::format("  {}: {}\n", formula.parameter.name(), Json(formula.text).dump());
  return text;
}

}  // namespace blinksweep::design
