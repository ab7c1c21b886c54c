#include "sweepfile/sweep_values.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <charconv>
#include <cmath>
#include <map>
#include <utility>

#include "blinksweep/design/agreement.hpp"
#include "blinksweep/support/lookup.hpp"
#include "blinksweep/support/suggestion.hpp"
#include "blinksweep/support/text.hpp"
#include "sweepfile/keyed_map.hpp"
#include "sweepfile/typos.hpp"

namespace blinksweep::sweepfile {
namespace {

using Kind = YamlNode::Kind;
using model::ParameterInfo;
using model::ParameterKey;
using model::ValueKind;

constexpr const char* fraction_fault = "is a fraction; use a whole number";

std::string trimmed(const std::string& text) {
  const std::size_t first = text.find_first_not_of(" \n");
  if (first == std::string::npos) return "";
  return text.substr(first, text.find_last_not_of(" \n") - first + 1);
}

bool all_digits(const std::string& text) {
  return !text.empty() && text.find_first_not_of("0123456789") == std::string::npos;
}

template <class Number>
std::errc parse_whole_text(std::string_view text, Number& number) {
  if (text.starts_with('+') && !text.starts_with("+-")) text.remove_prefix(1);
  const auto [rest, error] = std::from_chars(text.data(), text.data() + text.size(), number);
  return rest == text.data() + text.size() ? error : std::errc::invalid_argument;
}

/// Returns what is wrong with the text, or nothing.
std::string parse_number(const std::string& text, double& number, bool whole = false) {
  const std::errc error = parse_whole_text(text, number);
  if (error == std::errc() && std::isfinite(number)) return "";
  if (error == std::errc::result_out_of_range) return "is too large or too small to hold";
  if (text == ".nan" || text == ".na" || text.starts_with(".na.")) {
    return "is not finite, or is a missing value; give an ordinary number";
  }
  if (error == std::errc() || text.ends_with(".inf")) {
    return "is not finite; give an ordinary number";
  }
  std::string with_points = text;
  std::ranges::replace(with_points, ',', '.');
  const bool may_be_decimal = !whole && parse_whole_text(with_points, number) == std::errc();
  if (const std::string plain = without_separators(text); !plain.empty()) {
    if (!may_be_decimal) return "has a thousands separator; write " + plain;
    return fmt::format("has a thousands separator or a decimal comma; write {} or {}", plain,
                       with_points);
  }
  if (may_be_decimal) {
    return fmt::format(
        "has a decimal comma; write decimals with a point, as {}, and lists in brackets",
        with_points);
  }
  if (whole && text.find(',') != std::string::npos) {
    return "has a decimal comma, or is a list; write a whole number, or a list in brackets";
  }
  if (text.find(',') != std::string::npos) return "is not a number; put a list in brackets: [a, b]";
  return "is not a number; write one such as 500, 0.03 or 3e-2, with no unit";
}

std::string range_fault(const ParameterKey& parameter, double number) {
  if (parameter.allows(number)) return "";
  if (!parameter.in_range(number)) {
    return fmt::format("is out of range; use {}{}{}", parameter.allowed(),
                       parameter.row->unit.empty() ? "" : " ", parameter.row->unit);
  }
  return fraction_fault;
}

std::vector<Value> read_range(const ParameterKey& parameter, const YamlNode& node, Place place,
                              Mistakes& mistakes) {
  if (parameter.is_choice()) {
    mistakes.add(place, parameter.name() + ": choices have no range; list them");
    return {};
  }
  const KeyedMap map(node, place, parameter.name(), {"range", {"from", "to", "count"}, {"scale"}},
                     mistakes);
  const auto range = map.range_of(parameter);
  const auto count = map.read("count", count_setting("count", 1, design::most_points));
  if (!range || !count) return {};
  if ((count->number == 1) != (range->from == range->to)) {
    map.refuse(
        count->number == 1
            ? "a range with count 1 cannot have two ends; raise count, or give one value"
            : "a range with equal ends is one repeated point; move an end, or give one value");
    return {};
  }
  std::vector<Value> values{{range->from, place}};
  for (int i = 1; i < count->number; ++i)
    values.push_back({range->at(i / (count->number - 1)), place});
  return values;
}

/// A value typed twice is a mistake. One that only rounding repeats is not.
void drop_repeats(const ParameterKey& parameter, std::vector<Value>& values, bool from_range,
                  Mistakes& mistakes) {
  const std::vector<Value> given = std::exchange(values, {});
  std::map<double, double> seen;
  for (const Value& value : given) {
    const auto [first, fresh] = seen.emplace(design::to_twelve_digits(value.number), value.number);
    if (fresh) values.push_back(value);
    if (fresh || from_range) continue;
    const std::string setting = parameter.name() + " = " + parameter.text(value.number);
    if (first->second == value.number) {
      mistakes.add(value.place, setting + " is a repeated point; give each value once");
    } else {
      mistakes.note(value.place, fmt::format("{} agrees with {} to 12 digits, so it is dropped",
                                             setting, parameter.text(first->second)));
    }
  }
  if (!from_range || values.size() == given.size()) return;
  mistakes.note(given.front().place,
                fmt::format("{}: rounding to {} repeats values, so the range has {}, not {}",
                            parameter.name(),
                            parameter.row->kind == ValueKind::count ? "whole numbers" : "12 digits",
                            values.size(), given.size()));
}

}  // namespace

// Two whole numbers joined by a bare comma are suspect if the second starts with 0, or the list has
// spaces elsewhere, or the second is no possible value.
bool has_decimal_commas(const ParameterKey& parameter, const YamlNode& list, Mistakes& mistakes) {
  const auto joined = [&](std::size_t i) {
    return list.items[i + 1]->position == list.items[i]->position + list.items[i]->text.size() + 1;
  };
  bool spaced = false;
  for (std::size_t i = 0; i + 1 < list.items.size(); ++i) spaced = spaced || !joined(i);
  const auto zero_led = [](const std::string& text) { return text.size() > 1 && text[0] == '0'; };

  for (std::size_t i = 0; i + 1 < list.items.size(); ++i) {
    const std::string& before = list.items[i]->text;
    const std::string& after = list.items[i + 1]->text;
    double second = 0;
    if (!joined(i) || !all_digits(before.substr(before.starts_with('-') ? 1 : 0)) ||
        !all_digits(after) || zero_led(before) || !parse_number(after, second).empty()) {
      continue;
    }
    const bool real = parameter.row->kind == ValueKind::real;
    if (zero_led(after) || (real && (spaced || (before == "0" && !parameter.allows(second))))) {
      mistakes.add(list.items[i]->place, parameter.name() + ": " + split_number(before, after));
      return true;
    }
  }
  return false;
}

ParameterInfo count_setting(const std::string& name, double minimum, double maximum) {
  return {.name = name, .kind = ValueKind::count, .minimum = minimum, .maximum = maximum};
}

ParameterInfo choice_setting(const std::string& name, std::vector<std::string> choices) {
  const auto last = static_cast<double>(choices.size() - 1);
  return {.name = name, .kind = ValueKind::choice, .maximum = last, .choices = std::move(choices)};
}

std::optional<Value> read_value(const ParameterKey& parameter, const YamlNode& node, Place place,
                                Mistakes& mistakes) {
  if (node.kind == Kind::nothing) {
    mistakes.add(place, fmt::format("{} has no value; give one ({})", parameter.name(),
                                    parameter.allowed()));
    return std::nullopt;
  }
  if (node.kind != Kind::scalar) {
    const bool could_be_axis = model::find_parameter(parameter.name()).has_value();
    mistakes.add(
        place,
        fmt::format("{} takes one value here{}", parameter.name(),
                    could_be_axis ? "; to sweep it, put a plain list or a range under axes"
                                  : "; give just one") +
            (parameter.row->name == "isi"
                 ? ". To change it from trial to trial, write {cycle: [...]} or {random: [...]} "
                   "under parameters or in a phase"
                 : ""));
    return std::nullopt;
  }

  const std::string text = lower_case(trimmed(node.text));
  if (const std::string typo = missing_space(text); !typo.empty()) {
    mistakes.add(node.place, fmt::format("{}: {}", parameter.name(), typo));
    return std::nullopt;
  }
  double number = 0;
  std::string fault;
  if (parameter.is_choice()) {
    const auto& choices = parameter.row->choices;
    number = static_cast<double>(index_of(choices, text));
    if (!parameter.allows(number)) {
      fault = fmt::format("is unknown; use {}{}", parameter.allowed(), suggestion(text, choices));
    }
  } else {
    const bool whole = parameter.row->kind == ValueKind::count;
    fault = parse_number(text, number, whole);
    if (fault.empty()) fault = range_fault(parameter, number);
    if (const std::string plain = without_separators(text); whole && !plain.empty()) {
      if (fault.empty()) {
        mistakes.note(node.place, fmt::format("{}: {} is read as {}; if you mean {}, write that",
                                              parameter.name(), in_quotes(text),
                                              parameter.text(number), plain));
      } else if (fault == fraction_fault) {
        fault += ", such as " + plain + " if the point is a thousands separator";
      }
    }
  }
  if (fault.empty()) return Value{number + 0.0, node.place};  // adding 0 turns -0 into 0
  mistakes.add(node.place, fmt::format("{}: {} {}", parameter.name(), in_quotes(node.text), fault));
  return std::nullopt;
}

std::vector<Value> read_axis(const ParameterKey& parameter, const YamlNode& node, Place place,
                             Mistakes& mistakes) {
  std::vector<Value> values;
  if (node.kind != Kind::scalar && node.items.empty() && node.entries.empty()) {
    mistakes.add(place, fmt::format("the axis {} is empty; list its values, or remove it",
                                    parameter.name()));
  } else if (node.items.size() > design::most_points) {
    mistakes.give_up(place,
                     fmt::format("the axis {} passes the limit of {} points; split the sweep",
                                 parameter.name(), design::most_points));
  } else if (node.kind == Kind::map) {
    values = read_range(parameter, node, place, mistakes);
  } else if (node.kind == Kind::scalar) {
    if (const auto value = read_value(parameter, node, place, mistakes)) values.push_back(*value);
  } else if (!has_decimal_commas(parameter, node, mistakes)) {
    for (const YamlNode::Pointer& item : node.items) {
      const Place at = item->kind == Kind::nothing ? place : item->place;
      if (const auto value = read_value(parameter, *item, at, mistakes)) values.push_back(*value);
    }
  }

  drop_repeats(parameter, values, node.kind == Kind::map, mistakes);
  return values;
}

std::optional<std::uint64_t> read_seed(const YamlNode& node, Place place, Mistakes& mistakes) {
  const std::string text = trimmed(node.text);
  std::uint64_t seed = 0;
  if (parse_whole_text(text, seed) == std::errc()) return seed;

  // Other spellings, such as 1e3, pass through a double, so they must be small enough to be exact.
  constexpr double largest_spelled = 1e14;
  double number = 0;
  std::string fault;
  if (node.kind == Kind::nothing) {
    fault = fmt::format("seed has no value; give one (0 to {})", UINT64_MAX);
  } else if (parse_number(text, number).empty() && (number < 0 || number > largest_spelled)) {
    fault = number < 0 || number >= 0x1p64
                ? fmt::format("seed: {} is out of range; use 0 to {}", in_quotes(text), UINT64_MAX)
                : fmt::format("seed: {} may not be exact; write so large a seed in plain digits",
                              in_quotes(text));
  }
  if (!fault.empty()) {
    mistakes.add(place, fault);
    return std::nullopt;
  }
  const auto value = read_value(count_setting("seed", 0, largest_spelled), node, place, mistakes);
  if (!value) return std::nullopt;
  return static_cast<std::uint64_t>(value->number);
}

}  // namespace blinksweep::sweepfile
