#include "sweepfile/sweep_settings.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <functional>
#include <utility>

#include "blinksweep/model/protocol_parameters.hpp"
#include "blinksweep/support/lookup.hpp"
#include "blinksweep/support/text.hpp"
#include "sweepfile/blocks.hpp"
#include "sweepfile/fit_block.hpp"
#include "sweepfile/listed_rows.hpp"
#include "sweepfile/name_reader.hpp"
#include "sweepfile/protocol_block.hpp"
#include "sweepfile/protocol_names.hpp"
#include "sweepfile/text_decoding.hpp"

namespace blinksweep::sweepfile {
namespace {

using Kind = YamlNode::Kind;
using Entry = YamlNode::Entry;
using model::ParameterKey;

ParameterKey order_in(const std::string& phase) {
  return {*model::parameter_named("isi_order").row, phase};
}

/// A phase's own cycle stays one, even if the point's intervals are random.
void keep_cycles_in_order(SweepSettings& settings) {
  const auto order = settings.parameters.find(order_in(""));
  if (order == settings.parameters.end() || order->second.number == 0) return;
  for (const auto& [phase, length] : settings.cycle_lengths)
    settings.parameters.try_emplace(order_in(phase), Value{0, order->second.place});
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
      if (!entry.key.starts_with("x-") && !read_setting(entry)) names_.unknown_at_top(entry);
    }
    for (const ParameterKey& column : settings.points.columns) refuse_elsewhere(column, "points");
    check_as_axes(settings, mistakes_);
    for (const ParameterKey& column : settings.members.columns) {
      refuse_elsewhere(column, "members");
      refuse_in_points(column);
    }
    if (settings.fit) {
      auto stages = std::exchange(settings.fit->stages, {});
      for (const auto& stage : stages) {
        for (const auto& item : stage.vary) refuse_elsewhere(item.named(), "vary");
      }
      settings.fit->stages = std::move(stages);
    }
    names_ = NameReader(mistakes_, true);
    overriding_ = true;
  }

  void read_override(const std::string& text, Place place, Origin origin) {
    const std::size_t equals = text.find('=');
    if (equals == std::string::npos) {
      mistakes_.add(place, "there is no '='; write --set NAME=VALUE");
      return;
    }
    const std::string value = plain_text(decode_text(text.substr(equals + 1), mistakes_));
    const Entry entry{override_name(text), place,
                      parse_yaml(value, place.override, origin, mistakes_)};
    if (override_block_count(entry, settings, mistakes_) || read_setting(entry)) return;
    names_.walk(entry, std::bind_front(&SettingsReader::fix, this));
  }

  [[nodiscard]] bool names_preset() const { return names_preset_; }

 private:
  /// False if the name is none of the top level's.
  bool read_setting(const Entry& entry) {
    const std::map<std::string, void (SettingsReader::*)(const ParameterKey&, const Entry&)>
        sections{{"parameters", &SettingsReader::fix},
                 {"axes", &SettingsReader::vary},
                 {"derived", &SettingsReader::derive}};
    const std::size_t dot = entry.key.find('.');
    if (const auto section = sections.find(entry.key.substr(0, dot)); section != sections.end()) {
      const NameReader::Visit visit = std::bind_front(section->second, this);
      if (dot == std::string::npos) {
        names_.walk_section(entry, visit);
      } else {
        names_.walk({entry.key.substr(dot + 1), entry.place, entry.value}, visit);
      }
      return true;
    }
    if (!contains(top_names, entry.key)) return false;
    if (!names_.is_first(entry)) return true;

    if (overriding_ && contains<std::string>({"sample", "fit", "protocol", "as_axes"}, entry.key)) {
      mistakes_.add(entry.place, entry.key + " cannot be set here; write it in the sweep file");
    } else if (entry.key == "sample") {
      settings.sample = read_sample(entry, names_, mistakes_);
    } else if (entry.key == "fit") {
      settings.fit = read_fit(entry, mistakes_);
    } else if (entry.key == "protocol") {
      read_protocol(entry, std::bind_front(&SettingsReader::fix, this), settings, mistakes_);
    } else if (entry.key == "points" || entry.key == "members") {
      read_listed(entry);
    } else if (entry.key == "as_axes") {
      read_as_axes(entry, settings, mistakes_);
    } else if (entry.key == "seed") {
      settings.seed = read_seed(*entry.value, entry.place, mistakes_).value_or(settings.seed);
    } else if (entry.key == "realizations") {
      settings.realizations = read(count_setting(entry.key, 1, design::most_realizations), entry)
                                  .value_or(settings.realizations);
      if (overriding_) for_each_stage([](auto& stage) { stage.realizations.reset(); });
    } else {
      names_preset_ = true;
      if (const auto value = read(choice_setting(entry.key, model::preset_names()), entry)) {
        settings.preset = &model::presets().at(static_cast<std::size_t>(value->number));
      }
    }
    return true;
  }

  std::optional<Value> read(const model::ParameterKey& parameter, const Entry& entry) {
    auto value = read_value(parameter, *entry.value, entry.place, mistakes_);
    if (!value) settings.doubtful.insert(parameter.name());
    return value;
  }

  std::vector<SweepSettings::GridAxis>::iterator find_axis(const ParameterKey& parameter) {
    return std::ranges::find(settings.axes, parameter, &SweepSettings::GridAxis::parameter);
  }

  void for_each_stage(const std::function<void(SweepSettings::Stage&)>& visit) {
    if (settings.fit) std::ranges::for_each(settings.fit->stages, visit);
  }

  /// Takes a parameter out of `derived`, `sample` and `fit`. Returns where it was, if anywhere.
  std::optional<std::pair<const char*, Place>> drop_from_blocks(const ParameterKey& parameter) {
    std::optional<std::pair<const char*, Place>> found;
    const auto drop = [&](const char* block, auto& items) {
      std::erase_if(items, [&](const auto& item) {
        if (item.named() == parameter) found = {block, item.place};
        return item.named() == parameter;
      });
    };
    drop("derived", settings.derived);
    if (settings.sample) drop("sample", settings.sample->of);
    for_each_stage([&](auto& stage) { drop("vary", stage.vary); });
    return found;
  }

  /// A listed or varied parameter may have a default under `parameters`, but no other role.
  void refuse_elsewhere(const ParameterKey& parameter, const char* role) {
    auto other = drop_from_blocks(parameter);
    if (const auto axis = find_axis(parameter); axis != settings.axes.end()) {
      other = {"axes", axis->place};
      settings.axes.erase(axis);
    }
    if (!other) return;
    mistakes_.add(other->second, fmt::format("{} is given twice, under {} and under {}; remove one",
                                             parameter.name(), other->first, role));
  }

  void refuse_in_points(const ParameterKey& parameter) {
    for (const auto& point : settings.points.rows) {
      const auto found = point.values.find(parameter);
      if (found == point.values.end()) continue;
      return mistakes_.add(
          found->second.place,
          parameter.name() + " is given twice, under points and under members; remove one");
    }
  }

  /// An override has the last word, wherever else the file gives the parameter a value.
  void drop_overridden(const ParameterKey& parameter) {
    for (auto& point : settings.points.rows) {
      if (point.values.erase(parameter) > 0) settings.points_collapsed = true;
    }
    for (auto& member : settings.members.rows) member.values.erase(parameter);
    for_each_stage([&](auto& stage) { stage.parameters.erase(parameter); });
    drop_from_blocks(parameter);
  }

  void drop_column(const ParameterKey& parameter) {
    std::erase(settings.points.columns, parameter);
    std::erase(settings.members.columns, parameter);
  }

  void end_cycle(const std::string& phase) {
    if (settings.cycle_lengths.erase(phase) == 0) return;
    std::erase_if(settings.parameters,
                  [&](const auto& set) { return set.first.turn > 0 && set.first.phase == phase; });
  }

  void fix_cycle(const ParameterKey& interval, const Entry& entry) {
    const auto [turns, random] = read_cycle(interval, entry, mistakes_);
    if (turns.empty()) settings.doubtful.insert("protocol");
    end_cycle(interval.phase);
    settings.parameters.erase(interval);
    settings.cycle_lengths[interval.phase] = turns.size();
    const ParameterKey order = order_in(interval.phase);
    if (random && (overriding_ || fixed_.is_first({order.name(), entry.place, entry.value}))) {
      settings.parameters[order] = {static_cast<double>(model::IsiOrder::random), entry.place};
    } else if (overriding_) {
      settings.parameters.erase(order);
    }
    for (std::size_t i = 0; i < turns.size(); ++i) {
      const ParameterKey turn(*interval.row, interval.phase, i + 1);
      if (overriding_ || fixed_.is_first({turn.name(), entry.place, entry.value}))
        settings.parameters[turn] = turns[i];
    }
  }

  void fix(const ParameterKey& parameter, const Entry& entry) {
    if (!overriding_ && !fixed_.is_first(entry)) return;
    if (is_cycle(parameter, *entry.value)) return fix_cycle(parameter, entry);
    const auto value = read(parameter, entry);
    if (!value) return;
    if (parameter.turn == 0 && parameter.row == &model::isi_row()) end_cycle(parameter.phase);
    settings.parameters[parameter] = *value;
    if (!overriding_) return;
    if (const auto axis = find_axis(parameter); axis != settings.axes.end())
      axis->values = {*value};
    drop_overridden(parameter);
  }

  void vary(const ParameterKey& parameter, const Entry& entry) {
    if (!names_.may_vary(parameter, entry.place)) return;
    SweepSettings::GridAxis axis{parameter, entry.place,
                                 read_axis(parameter, *entry.value, entry.place, mistakes_)};
    if (overriding_) {
      drop_overridden(parameter);
      drop_column(parameter);
    }
    if (axis.values.empty()) {
      settings.doubtful.insert(parameter.name());
    } else if (const auto old = find_axis(parameter); old != settings.axes.end()) {
      *old = std::move(axis);
    } else {
      settings.axes.push_back(std::move(axis));
    }
  }

  void derive(const ParameterKey& parameter, const Entry& entry) {
    if (!names_.may_vary(parameter, entry.place)) return;
    if (overriding_) {
      drop_overridden(parameter);
      drop_column(parameter);
      std::erase_if(settings.axes, [&](const auto& axis) { return axis.parameter == parameter; });
      settings.parameters.erase(parameter);
    }
    if (const auto derived = read_formula(parameter, entry, mistakes_)) {
      settings.derived.push_back(*derived);
    } else {
      settings.doubtful.insert(parameter.name());
    }
  }

  void read_listed(const Entry& entry) {
    if (!overriding_) return read_listed_rows(entry, names_, settings, mistakes_);
    mistakes_.add(entry.place,
                  entry.key + " cannot be set here; list them in the sweep file" +
                      (entry.key == "members" && settings.fit ? ", or set fit.members" : ""));
  }

  Mistakes& mistakes_;
  NameReader names_{mistakes_};
  NameReader fixed_{mistakes_};  // a phase and `parameters` can both name one value
  bool overriding_ = false;
  bool names_preset_ = false;
};

}  // namespace

std::string override_name(const std::string& text) {
  std::string name = lower_case(text.substr(0, text.find('=')));
  std::erase(name, ' ');
  return name;
}

SweepSettings read_stored_settings(const design::SweepSource& source, Mistakes& mistakes) {
  TableFiles tables(source.tables);
  return read_settings(source, tables, Origin::stored, mistakes);
}

SweepSettings read_settings(const design::SweepSource& source, TableFiles& tables, Origin origin,
                            Mistakes& mistakes) {
  const std::vector<std::string>& overrides = source.overrides;
  SettingsReader reader(mistakes);
  reader.read_file(
      *tables.put_into(parse_yaml(plain_text(source.text), -1, origin, mistakes), mistakes));
  for (std::size_t i = 0; i < overrides.size(); ++i) {
    reader.read_override(overrides[i], {1, static_cast<int>(i)}, origin);
  }
  if (!reader.names_preset()) {
    mistakes.add({1},
                 "no preset is named; add 'preset: steady' or 'preset: calibrated', which learn, "
                 "or 'preset: published' for the paper's tables as printed");
  }
  keep_cycles_in_order(reader.settings);
  require_names_to_fit_protocol(reader.settings, mistakes);
  return std::move(reader.settings);
}

}  // namespace blinksweep::sweepfile
