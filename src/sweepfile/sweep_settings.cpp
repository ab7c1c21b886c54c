#include "sweepfile/sweep_settings.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <functional>

#include "blinksweep/support/suggestion.hpp"
#include "blinksweep/support/text.hpp"
#include "sweepfile/slips.hpp"
#include "sweepfile/text_decoding.hpp"

namespace blinksweep::sweepfile {
namespace {

using Kind = YamlNode::Kind;
using Entry = YamlNode::Entry;
using Parameter = SweepSettings::Parameter;

const std::vector<std::string> top_names{"preset",     "seed", "realizations",
                                         "parameters", "axes", "points"};

std::vector<std::string> parameter_names() {
  std::vector<std::string> names;
  for (const model::ParameterInfo& info : model::parameter_table()) names.push_back(info.name);
  return names;
}

/// Whether parameters nest under this name, as under `cs`.
bool is_family(const std::string& name) {
  const auto& table = model::parameter_table();
  return std::any_of(table.begin(), table.end(), [&](const model::ParameterInfo& info) {
    return info.name.starts_with(name + '.');
  });
}

class SettingsReader {
 public:
  explicit SettingsReader(Mistakes& mistakes) : mistakes_(mistakes) {}

  SweepSettings settings;

  void read_file(const YamlNode& root) {
    if (root.kind != Kind::map && root.kind != Kind::nothing) {
      mistakes_.give_up(root.place,
                        "a sweep file is lines of 'name: value', with a space after "
                        "the colon; start with 'preset: calibrated'");
    }
    for (const Entry& entry : root.entries) {
      if (entry.key.starts_with("x-") || read_setting(entry)) continue;
      unknown_name(entry, top_names);
    }
    for (const Parameter column : settings.columns) {
      const auto axis = find_axis(column);
      if (axis == settings.axes.end()) continue;
      mistakes_.add(
          axis->place,
          fmt::format("{} is given twice, under axes and under points; remove one", column->name));
      settings.axes.erase(axis);
    }
    given_.clear();
    overriding_ = true;
  }

  void read_override(const std::string& text, Place place) {
    const std::size_t equals = text.find('=');
    if (equals == std::string::npos) {
      mistakes_.add(place, "there is no '='; write --set NAME=VALUE");
      return;
    }
    const std::string value = plain_text(decode_text(text.substr(equals + 1), mistakes_));
    const Entry entry{override_name(text), place, parse_yaml(value, place.override, mistakes_)};
    if (!read_setting(entry)) walk(entry, given_, std::bind_front(&SettingsReader::fix, this));
  }

  [[nodiscard]] bool names_preset() const { return names_preset_; }

 private:
  using Given = std::map<std::string, Place>;
  using Visit = std::function<void(Parameter, const Entry&)>;

  /// False if the name is none of the top level's.
  bool read_setting(const Entry& entry) {
    const std::size_t dot = entry.key.find('.');
    const std::string section = entry.key.substr(0, dot);
    if (section == "parameters" || section == "axes") {
      const Visit visit =
          std::bind_front(section == "axes" ? &SettingsReader::vary : &SettingsReader::fix, this);
      if (dot == std::string::npos) {
        walk_section(entry, given_, visit);
      } else {
        walk({entry.key.substr(dot + 1), entry.place, entry.value}, given_, visit);
      }
      return true;
    }
    if (std::find(top_names.begin(), top_names.end(), entry.key) == top_names.end()) return false;
    if (!is_first(entry, given_)) return true;

    if (entry.key == "points") {
      read_points(entry);
    } else if (entry.key == "seed") {
      settings.seed = read_seed(*entry.value, entry.place, mistakes_).value_or(settings.seed);
    } else if (entry.key == "realizations") {
      settings.realizations = read(count_setting(entry.key, 1, design::most_realizations), entry)
                                  .value_or(settings.realizations);
    } else {
      names_preset_ = true;
      if (const auto value = read(choice_setting(entry.key, model::preset_names()), entry)) {
        settings.preset = &model::presets().at(static_cast<std::size_t>(value->number));
      }
    }
    return true;
  }

  std::optional<Value> read(const model::ParameterInfo& parameter, const Entry& entry) {
    auto value = read_value(parameter, *entry.value, entry.place, mistakes_);
    if (!value) settings.doubtful.insert(parameter.name);
    return value;
  }

  bool is_first(const Entry& entry, Given& given) {
    const auto [first, fresh] = given.emplace(entry.key, entry.place);
    if (!fresh && !entry.merged) {
      mistakes_.add(entry.place,
                    fmt::format("{} is given twice, first at {}; remove one", in_quotes(entry.key),
                                mistakes_.describe(first->second)));
    }
    return fresh;
  }

  void walk_section(const Entry& section, Given& given, const Visit& visit) {
    const YamlNode& node = *section.value;
    if (const std::string slip = missing_space(node.text); !slip.empty()) {
      mistakes_.add(node.place, slip);
    } else if (node.kind == Kind::scalar || !node.items.empty()) {
      mistakes_.add(
          section.place,
          fmt::format(
              "{} takes names with values; write each as 'name: value', with no '-' before it",
              section.key));
    }
    for (const Entry& entry : node.entries) walk(entry, given, visit);
  }

  /// Finds the parameters under an entry, whether their names are dotted or nested.
  void walk(const Entry& entry, Given& given, const Visit& visit) {
    if (const Parameter parameter = model::find_parameter(entry.key)) {
      if (is_first(entry, given)) visit(parameter, entry);
    } else if (entry.value->kind == Kind::map && is_family(entry.key) &&
               entry.value->find("from") == nullptr) {
      for (const Entry& inner : entry.value->entries) {
        if (model::find_parameter(entry.key + '.' + inner.key) == nullptr &&
            is_slip(inner, mistakes_))
          continue;
        walk({entry.key + '.' + inner.key, inner.place, inner.value, entry.merged || inner.merged},
             given, visit);
      }
    } else {
      std::vector<std::string> known = parameter_names();
      if (overriding_) known.insert(known.end(), top_names.begin(), top_names.end());
      unknown_name(entry, known);
    }
  }

  void unknown_name(const Entry& entry, const std::vector<std::string>& known) {
    if (is_slip(entry, mistakes_)) return;
    const bool at_top = &known == &top_names;
    std::string fix = suggestion(entry.key, known);
    if (at_top && (model::find_parameter(entry.key) != nullptr || is_family(entry.key))) {
      fix = " at the top level; indent it under 'parameters:' or 'axes:'";
    } else if (std::find(top_names.begin(), top_names.end(), entry.key) != top_names.end()) {
      fix = " here; it belongs at the top level, with no indentation";
    } else if (fix.empty()) {
      fix = at_top ? "; the top level takes " + join(top_names, ", ")
                   : "; 'blinksweep params' lists the names";
    }
    mistakes_.add(entry.place, fmt::format("unknown name {}{}", in_quotes(entry.key), fix));
  }

  std::vector<SweepSettings::GridAxis>::iterator find_axis(Parameter parameter) {
    return std::find_if(settings.axes.begin(), settings.axes.end(),
                        [&](const auto& axis) { return axis.parameter == parameter; });
  }

  bool may_vary(Parameter parameter, Place place) {
    if (!parameter->sweepable) {
      mistakes_.add(
          place,
          fmt::format(
              "{} cannot be an axis, for a file has one set of bins; set it under parameters",
              parameter->name));
    }
    return parameter->sweepable;
  }

  void drop_from_points(Parameter parameter) {
    for (auto& point : settings.points) {
      if (point.values.erase(parameter) > 0) settings.points_collapsed = true;
    }
  }

  void fix(Parameter parameter, const Entry& entry) {
    const auto value = read(*parameter, entry);
    if (!value) return;
    settings.parameters[parameter] = *value;
    if (!overriding_) return;
    if (const auto axis = find_axis(parameter); axis != settings.axes.end())
      axis->values = {*value};
    drop_from_points(parameter);
  }

  void vary(Parameter parameter, const Entry& entry) {
    if (!may_vary(parameter, entry.place)) return;
    SweepSettings::GridAxis axis{parameter, entry.place,
                                 read_axis(*parameter, *entry.value, entry.place, mistakes_)};
    if (overriding_) {
      drop_from_points(parameter);
      std::erase(settings.columns, parameter);
    }
    if (axis.values.empty()) {
      settings.doubtful.insert(parameter->name);
    } else if (const auto old = find_axis(parameter); old != settings.axes.end()) {
      *old = std::move(axis);
    } else {
      settings.axes.push_back(std::move(axis));
    }
  }

  void read_points(const Entry& entry) {
    if (overriding_) {
      mistakes_.add(entry.place, "points cannot be set here; list them in the sweep file");
      return;
    }
    const YamlNode& node = *entry.value;
    const auto& rows = node.kind == Kind::map ? std::vector{entry.value} : node.items;
    if (rows.empty()) {
      mistakes_.add(entry.place,
                    "points is empty, or no list; write rows such as "
                    "'- {p_c: 0.01, isi: 250}', or remove it");
    }
    for (const YamlNode::Pointer& row : rows) {
      SweepSettings::ListedPoint point{row->kind == Kind::nothing ? entry.place : row->place, {}};
      bool sound = row->kind == Kind::map;
      if (!sound) {
        const std::string slip = missing_space(row->text);
        mistakes_.add(point.place,
                      slip.empty()
                          ? "a point is names with values; write it as {p_c: 0.01, isi: 250}"
                          : slip);
      }
      const std::size_t mistakes_before = mistakes_.count();
      Given given;
      for (const Entry& cell : row->entries) {
        walk(cell, given, [&](Parameter parameter, const Entry& typed) {
          const auto value = read(*parameter, typed);
          if (!value || !may_vary(parameter, typed.place)) return;
          point.values[parameter] = *value;
          auto& columns = settings.columns;
          if (std::find(columns.begin(), columns.end(), parameter) == columns.end()) {
            columns.push_back(parameter);
          }
        });
      }
      sound = sound && mistakes_.count() == mistakes_before;
      if (sound) settings.points.push_back(std::move(point));
    }
  }

  Mistakes& mistakes_;
  Given given_;
  bool overriding_ = false;
  bool names_preset_ = false;
};

}  // namespace

std::string override_name(const std::string& text) {
  std::string name = lower_case(text.substr(0, text.find('=')));
  std::erase(name, ' ');
  return name;
}

SweepSettings read_settings(const std::string& text, const std::vector<std::string>& overrides,
                            Mistakes& mistakes) {
  SettingsReader reader(mistakes);
  reader.read_file(*parse_yaml(plain_text(text), -1, mistakes));
  for (std::size_t i = 0; i < overrides.size(); ++i) {
    reader.read_override(overrides[i], {1, static_cast<int>(i)});
  }
  if (!reader.names_preset()) {
    mistakes.add({1},
                 "no preset is named; add 'preset: calibrated', or 'preset: published' for "
                 "the paper's tables as printed");
  }
  return std::move(reader.settings);
}

}  // namespace blinksweep::sweepfile
