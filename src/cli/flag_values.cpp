#include "cli/flag_values.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <array>
#include <charconv>
#include <cmath>
#include <optional>
#include <string_view>

#include "blinksweep/engine/node.hpp"
#include "blinksweep/measures/trial_recorder.hpp"
#include "blinksweep/support/errors.hpp"
#include "blinksweep/support/lookup.hpp"
#include "blinksweep/support/suggestion.hpp"
#include "blinksweep/support/text.hpp"

namespace blinksweep::cli {
namespace {

std::optional<std::size_t> whole_number(std::string_view text) {
  std::size_t number = 0;
  const auto [rest, error] = std::from_chars(text.data(), text.data() + text.size(), number);
  if (error != std::errc() || rest != text.data() + text.size()) return std::nullopt;
  return number;
}

/// Numbers that are each followed by d, h, m or s.
std::optional<double> seconds_from_units(std::string_view text) {
  constexpr std::string_view units = "dhms";
  constexpr std::array unit_seconds{86400.0, 3600.0, 60.0, 1.0};
  double seconds = 0;
  while (!text.empty()) {
    double number = 0;
    const auto [rest, error] =
        std::from_chars(text.data(), text.data() + text.size(), number, std::chars_format::fixed);
    text.remove_prefix(static_cast<std::size_t>(rest - text.data()));
    const std::size_t unit = text.empty() ? std::string_view::npos : units.find(text.front());
    if (error != std::errc() || number < 0 || unit == std::string_view::npos) return std::nullopt;
    seconds += number * unit_seconds.at(unit);
    text.remove_prefix(text.starts_with("min") ? 3 : 1);
  }
  return seconds;
}

}  // namespace

std::size_t parse_count(const std::string& flag, const std::string& text, std::size_t minimum,
                        std::size_t maximum) {
  const auto number = whole_number(text);
  if (!number || *number < minimum || *number > maximum) {
    throw InputError(
        fmt::format("{} '{}' is not a whole number from {} to {}", flag, text, minimum, maximum));
  }
  return *number;
}

int parse_threads(const std::string& text) {
  return static_cast<int>(parse_count("--threads", text, 1, engine::most_threads));
}

double parse_time_limit(const std::string& text) {
  std::string with_units = lower_case(text);
  // A bare number or a single colon is refused: SLURM reads minutes where others read seconds or
  // hours.
  if (std::ranges::count(text, ':') == 2) {
    if (const auto dash = text.find('-'); dash != std::string::npos) with_units[dash] = 'd';
    with_units[text.find(':')] = 'h';
    with_units[text.rfind(':')] = 'm';
    with_units += 's';
  }
  const auto seconds = seconds_from_units(with_units);
  if (!seconds || !std::isfinite(*seconds) || *seconds <= 0) {
    throw InputError(fmt::format(
        "--time-limit '{}' is not a length of time; write it as 3h50m, 90s or 3:50:00", text));
  }
  return *seconds;
}

design::Shard parse_shard(const std::string& text) {
  const std::vector<std::string> parts = split(text, '/');
  const auto index = parts.size() == 2 ? whole_number(parts[0]) : std::nullopt;
  const auto count = parts.size() == 2 ? whole_number(parts[1]) : std::nullopt;
  if (!index || !count || *index >= *count) {
    throw InputError(
        fmt::format("--shard '{}' is not I/N with I from 0 to N-1, such as 0/4", text));
  }
  return {*index, *count};
}

std::vector<std::size_t> parse_counts(const std::string& flag, const std::string& text,
                                      std::size_t minimum, std::size_t maximum) {
  std::vector<std::size_t> counts;
  for (std::string part : split(text, ',')) {
    std::erase(part, ' ');
    const std::size_t dash = part.find('-', 1);
    const std::size_t first = parse_count(flag, part.substr(0, dash), minimum, maximum);
    const std::size_t last = dash == std::string::npos
                                 ? first
                                 : parse_count(flag, part.substr(dash + 1), first, maximum);
    for (std::size_t count = first; count <= last; ++count) counts.push_back(count);
  }
  if (counts.empty()) throw InputError(flag + " is empty; give a list such as 1,2,5 or 1-3");
  return counts;
}

std::vector<model::CellId> parse_cells(const std::string& text) {
  constexpr std::size_t most_cells = 200;
  constexpr std::size_t last_possible = 100'000'000;
  const std::vector<std::string> kinds(measures::population_names.begin(),
                                       measures::population_names.end());
  std::vector<model::CellId> cells;
  for (std::string part : split(text, ',')) {
    std::erase(part, ' ');
    const std::size_t colon = part.find(':');
    const auto kind = static_cast<model::CellKind>(
        index_of(kinds, parse_choice("--cells", part.substr(0, colon), kinds)));
    for (const std::size_t number :
         parse_counts("--cells", colon == std::string::npos ? "0" : part.substr(colon + 1), 0,
                      last_possible)) {
      add_if_new(cells, {kind, number});
      if (cells.size() > most_cells)
        throw InputError(fmt::format("--cells takes at most {} cells", most_cells));
    }
  }
  if (cells.empty()) throw InputError("--cells is empty; give a list such as pc:0,cn");
  return cells;
}

std::string parse_choice(const std::string& flag, const std::string& text,
                         const std::vector<std::string>& choices) {
  std::string choice = lower_case(text);
  if (!contains(choices, choice)) {
    throw InputError(fmt::format("{} '{}' is unknown; use {}{}", flag, text,
                                 in_words(choices, "or"), suggestion(choice, choices)));
  }
  return choice;
}

}  // namespace blinksweep::cli
