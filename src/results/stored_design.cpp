#include "blinksweep/results/stored_design.hpp"

#include <fmt/format.h>

#include <array>
#include <map>
#include <set>
#include <utility>

#include "blinksweep/design/first_release.hpp"
#include "blinksweep/design/members.hpp"
#include "blinksweep/model/consistency.hpp"
#include "blinksweep/model/protocol_parameters.hpp"
#include "blinksweep/results/format.hpp"
#include "blinksweep/support/lookup.hpp"
#include "blinksweep/support/text.hpp"

namespace blinksweep::results {
namespace {

using model::ParameterKey;
using model::ValueKind;

/// The attribute that names a protocol's phases, in order.
constexpr const char* phases_attribute = "protocol";

ParameterKey known_parameter(const std::string& name) {
  if (const auto found = model::find_parameter(name)) return *found;
  throw UnknownContent("the parameter " + name);
}

void require_phase(const ParameterKey& key, const model::Parameters& parameters) {
  require_possible(key.phase.empty() || model::find_phase(parameters, key.phase).has_value(),
                   key.name());
}

double known_choice(const ParameterKey& key, const std::string& text) {
  const auto choice = static_cast<double>(index_of(key.row->choices, text));
  if (!key.allows(choice)) throw UnknownContent(fmt::format("{} = {}", key.name(), text));
  return choice;
}

void read_axis(const store::File& file, const ParameterKey& key, design::Design& design) {
  const store::Dataset dataset = file.dataset(key.name(), {design.points()});
  std::vector<double> values;
  if (key.is_choice()) {
    for (const std::string& text : dataset.read_texts()) values.push_back(known_choice(key, text));
  } else {
    values = dataset.read<double>();
  }
  for (std::size_t point = 0; point < values.size(); ++point) {
    require_possible(key.allows(values[point]), key.name());
    design.rows[point].push_back(values[point]);
  }
}

using Role = design::Axis::Role;

/// Each has an attribute of `sweep` that names its axes. The rest are sides of the grid.
constexpr std::array named_roles{Role::listed, Role::sampled, Role::derived, Role::member};

std::string attribute_of(Role role) {
  return fmt::format("{}_axes", design::Axis{.role = role}.role_name());
}

Role read_role(const store::Group& sweep, const std::string& axis) {
  for (const Role role : named_roles) {
    if (role != Role::listed && !sweep.has_attribute(attribute_of(role))) continue;
    if (contains(split(sweep.text(attribute_of(role)), ' '), axis)) return role;
  }
  return Role::grid;
}

}  // namespace

void write_parameters(const store::Group& group, const model::Parameters& parameters,
                      const design::Design& skip) {
  std::vector<std::string> phases;
  for (const model::PhaseChanges& phase : parameters.protocol) phases.push_back(phase.name);
  if (!phases.empty()) group.set_text(phases_attribute, join(phases, " "));
  for (const ParameterKey& key : model::stated_parameters(parameters)) {
    if (skip.is_axis(key)) continue;
    const double value = key.get(parameters);
    if (key.is_choice()) {
      group.set_text(key.name(), key.text(value));
    } else if (key.row->kind == ValueKind::count) {
      group.set_number(key.name(), static_cast<std::int64_t>(value));
    } else {
      group.set_number(key.name(), value);
    }
  }
}

model::Parameters read_parameters(const store::Group& group, const design::Design& skip) {
  std::set<std::string> names(design::first_release::parameters().begin(),
                              design::first_release::parameters().end());
  for (const std::string& name : group.attribute_names()) names.insert(name);
  model::Parameters parameters = model::standard_parameters();
  if (names.erase(phases_attribute) > 0) {
    for (const std::string& name : split(group.text(phases_attribute), ' ')) {
      require_possible(
          model::is_phase_name(name) && parameters.protocol.size() < model::most_phases,
          phases_attribute);
      parameters.protocol.push_back({name});
    }
    std::erase_if(names, model::counts_trials);
  }
  for (const std::string& name : names) {
    const ParameterKey key = known_parameter(name);
    require_phase(key, parameters);
    if (skip.is_axis(key)) continue;
    const double value = key.is_choice() ? known_choice(key, group.text(key.name()))
                                         : group.number<double>(key.name());
    require_possible(key.allows(value), key.name());
    key.set(parameters, value);
  }
  return parameters;
}

void write_axis(const store::File& file, const design::Design& design, std::size_t axis) {
  const ParameterKey& key = design.axes[axis].parameter;
  std::vector<double> values;
  std::vector<std::string> texts;
  for (const auto& row : design.rows) {
    values.push_back(row[axis]);
    if (key.is_choice()) texts.push_back(key.text(row[axis]));
  }
  const store::Dataset dataset =
      key.is_choice() ? file.put_texts(key.name(), texts)
      : key.row->kind == ValueKind::count
          ? file.put(key.name(), std::vector<std::int64_t>(values.begin(), values.end()))
          : file.put(key.name(), values);
  dataset.label(key.row->unit, key.meaning(), file, {"point"});
  if (!design.axes[axis].formula.empty()) dataset.set_text("formula", design.axes[axis].formula);
}

void write_preset_and_seed(const store::File& file, const design::Design& design) {
  file.set_text("preset", design.preset->name);
  file.set_number("seed", design.seed);
}

void write_design(const store::File& file, const design::Design& design) {
  write_preset_and_seed(file, design);
  write_parameters(file.create_group("parameters"), design.base, design);

  std::vector<std::string> names;
  std::map<Role, std::vector<std::string>> by_role;
  for (std::size_t axis = 0; axis < design.axes.size(); ++axis) {
    write_axis(file, design, axis);
    names.push_back(design.axes[axis].parameter.name());
    by_role[design.axes[axis].role].push_back(names.back());
  }
  const store::Group sweep = file.create_group("sweep");
  sweep.set_text("axes", join(names, " "));
  for (const Role role : named_roles) sweep.set_text(attribute_of(role), join(by_role[role], " "));
}

design::Design read_design(const store::File& file, std::size_t points, std::size_t realizations) {
  design::Design design{.realizations = realizations};
  design.preset = model::find_preset(file.text("preset"));
  if (design.preset == nullptr) throw UnknownContent("the preset " + file.text("preset"));
  design.seed = file.number<std::uint64_t>("seed");

  design.rows.resize(points);

  const store::Group sweep = file.group("sweep");
  for (const std::string& name : split(sweep.text("axes"), ' ')) {
    const ParameterKey& member = design::member_key();
    const ParameterKey key = name == member.name() ? member : known_parameter(name);
    require_possible(key.row->sweepable, "axes");
    const Role role = read_role(sweep, name);
    design.axes.push_back(
        {key, role, role == Role::derived ? file.dataset(name).text("formula") : ""});
    read_axis(file, key, design);
  }
  design.base = read_parameters(file.group("parameters"), design);
  for (const design::Axis& axis : design.axes) require_phase(axis.parameter, design.base);
  for (std::size_t point = 0; point < design.points(); ++point) {
    for (const auto& conflict : model::find_conflicts(design.parameters(point))) {
      require_possible(false, conflict.names.front());
    }
  }
  return design;
}

std::string design_to_bytes(const design::Design& design) {
  const store::File file = store::File::in_memory();
  file.put_dimension("point", design.points(), "point");
  file.set_number<std::uint64_t>("realizations", design.realizations);
  write_design(file, design);
  return file.image();
}

design::Design design_from_bytes(std::string bytes) {
  const store::File file = store::File::from_image(std::move(bytes));
  return read_design(file, file.dataset("point").shape().at(0),
                     file.number<std::uint64_t>("realizations"));
}

}  // namespace blinksweep::results
