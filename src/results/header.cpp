#include "blinksweep/results/header.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <array>
#include <map>
#include <set>

#include "blinksweep/design/first_release.hpp"
#include "blinksweep/model/consistency.hpp"
#include "blinksweep/model/protocol_parameters.hpp"
#include "blinksweep/support/errors.hpp"
#include "blinksweep/support/text.hpp"
#include "results/phase_datasets.hpp"

namespace blinksweep::results {
namespace {

using model::ParameterKey;
using model::ValueKind;

/// Overrides are stored one after another with this between them; no sweep may contain it.
constexpr char override_separator = '\x1E';

/// The attribute that names a protocol's phases, in order.
constexpr const char* phases_attribute = "protocol";

void require(bool valid, const std::string& what) {
  if (!valid) throw SystemError("it holds an impossible value of " + what);
}

ParameterKey known_parameter(const std::string& name) {
  if (const auto found = model::find_parameter(name)) return *found;
  throw UnknownContent("the parameter " + name);
}

void require_phase(const ParameterKey& info, const model::Parameters& parameters) {
  require(info.phase.empty() || model::find_phase(parameters, info.phase).has_value(), info.name());
}

double known_choice(const ParameterKey& info, const std::string& text) {
  const auto found = std::find(info.row->choices.begin(), info.row->choices.end(), text);
  if (found == info.row->choices.end())
    throw UnknownContent(fmt::format("{} = {}", info.name(), text));
  return static_cast<double>(found - info.row->choices.begin());
}

void read_axis(const store::File& file, const ParameterKey& info, design::Design& design) {
  const store::Dataset dataset = file.dataset(info.name(), {design.points()});
  std::vector<double> values;
  if (info.row->kind == ValueKind::choice) {
    for (const std::string& text : dataset.read_texts()) values.push_back(known_choice(info, text));
  } else {
    values = dataset.read<double>();
  }
  for (std::size_t point = 0; point < values.size(); ++point) {
    require(info.allows(values[point]), info.name());
    design.rows[point].push_back(values[point]);
  }
}

using Role = design::Axis::Role;

/// Each has an attribute of `sweep` that names its axes. The rest are sides of the grid.
constexpr std::array named_roles{Role::listed, Role::sampled, Role::derived};

std::string attribute_of(Role role) {
  return fmt::format("{}_axes", design::Axis{.role = role}.role_name());
}

Role read_role(const store::Group& sweep, const std::string& axis) {
  for (const Role role : named_roles) {
    if (role != Role::listed && !sweep.has_attribute(attribute_of(role))) continue;
    const std::vector<std::string> names = split(sweep.text(attribute_of(role)), ' ');
    if (std::find(names.begin(), names.end(), axis) != names.end()) return role;
  }
  return Role::grid;
}

design::Design read_design(const store::File& file) {
  design::Design design;
  design.preset = model::find_preset(file.text("preset"));
  if (design.preset == nullptr) throw UnknownContent("the preset " + file.text("preset"));
  design.seed = file.number<std::uint64_t>("seed");

  const store::Shape tasks = file.dataset("status").shape();
  require(tasks.size() == 2 && tasks[0] >= 1 && tasks[0] <= design::most_points && tasks[1] >= 1 &&
              tasks[1] <= design::most_realizations && tasks[0] * tasks[1] <= design::most_tasks,
          "the number of tasks");
  design.rows.resize(tasks[0]);
  design.realizations = tasks[1];

  const store::Group sweep = file.group("sweep");
  for (const std::string& name : split(sweep.text("axes"), ' ')) {
    const ParameterKey info = known_parameter(name);
    require(info.row->sweepable, "axes");
    const Role role = read_role(sweep, name);
    design.axes.push_back(
        {info, role, role == Role::derived ? file.dataset(name).text("formula") : ""});
    read_axis(file, info, design);
  }
  design.base = read_parameters(file.group("parameters"), design);
  for (const design::Axis& axis : design.axes) require_phase(axis.parameter, design.base);
  for (std::size_t point = 0; point < design.points(); ++point) {
    for (const auto& conflict : model::find_conflicts(design.parameters(point))) {
      require(false, conflict.names.front());
    }
  }
  return design;
}

}  // namespace

void write_parameters(const store::Group& group, const model::Parameters& parameters,
                      const design::Design& skip) {
  std::vector<std::string> phases;
  for (const model::PhaseChanges& phase : parameters.protocol) phases.push_back(phase.name);
  if (!phases.empty()) group.set_text(phases_attribute, join(phases, " "));
  for (const ParameterKey& info : model::stated_parameters(parameters)) {
    if (skip.is_axis(info)) continue;
    const double value = info.get(parameters);
    if (info.row->kind == ValueKind::choice) {
      group.set_text(info.name(), info.text(value));
    } else if (info.row->kind == ValueKind::count) {
      group.set_number(info.name(), static_cast<std::int64_t>(value));
    } else {
      group.set_number(info.name(), value);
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
      require(model::is_phase_name(name) && parameters.protocol.size() < model::most_phases,
              phases_attribute);
      parameters.protocol.push_back({name});
    }
    std::erase_if(names, model::counts_trials);
  }
  for (const std::string& name : names) {
    const ParameterKey info = known_parameter(name);
    require_phase(info, parameters);
    if (skip.is_axis(info)) continue;
    const double value = info.row->kind == ValueKind::choice
                             ? known_choice(info, group.text(info.name()))
                             : group.number<double>(info.name());
    require(info.allows(value), info.name());
    info.set(parameters, value);
  }
  return parameters;
}

void write_axis(const store::File& file, const design::Design& design, std::size_t axis) {
  const ParameterKey& info = design.axes[axis].parameter;
  std::vector<double> values;
  std::vector<std::string> texts;
  for (const auto& row : design.rows) {
    values.push_back(row[axis]);
    if (info.row->kind == ValueKind::choice) texts.push_back(info.text(row[axis]));
  }
  const store::Dataset dataset =
      info.row->kind == ValueKind::choice ? file.put_texts(info.name(), texts)
      : info.row->kind == ValueKind::count
          ? file.put(info.name(), std::vector<std::int64_t>(values.begin(), values.end()))
          : file.put(info.name(), values);
  dataset.label(info.row->unit, info.meaning(), file, {"point"});
  if (!design.axes[axis].formula.empty()) dataset.set_text("formula", design.axes[axis].formula);
}

void write_versions(const store::File& file, const char* format, const Header& header) {
  file.set_text("format", format);
  file.set_number<std::int64_t>("format_version", format_version);
  file.set_number<std::int64_t>("model_version", header.model_version);
  file.set_text("program_version", header.version);
  file.set_text("program_commit", header.commit);
  file.set_text("preset", header.design.preset->name);
  file.set_number("seed", header.design.seed);
}

void read_versions(const store::File& file, Header& header) {
  header.model_version = static_cast<int>(file.number<std::int64_t>("model_version"));
  header.version = file.text("program_version");
  header.commit = file.text("program_commit");
}

void write_sources(const store::Group& sweep, const std::vector<design::SweepSource>& sources) {
  std::vector<std::string> texts;
  std::vector<std::string> overrides;
  for (const design::SweepSource& source : sources) {
    texts.push_back(source.text);
    overrides.push_back(join(source.overrides, {&override_separator, 1}));
  }
  sweep.put_dimension("source", sources.size(), "each sweep that added to the file, oldest first");
  sweep.put_texts("text", texts).label("", "the sweep file as typed", sweep, {"source"});
  sweep.put_texts("overrides", overrides)
      .label("", "its --set options, separated by the character 30", sweep, {"source"});
}

std::vector<design::SweepSource> read_sources(const store::File& file) {
  std::vector<design::SweepSource> sources;
  const std::vector<std::string> texts = file.dataset("sweep/text").read_texts();
  const auto overrides = file.dataset("sweep/overrides", {texts.size()}).read_texts();
  for (std::size_t i = 0; i < texts.size(); ++i) {
    sources.push_back({texts[i], split(overrides[i], override_separator)});
  }
  return sources;
}

void write_header(const store::File& file, const Header& header) {
  const design::Design& design = header.design;
  write_versions(file, results_format, header);
  file.set_number<std::uint64_t>("shard_index", header.shard.index);
  file.set_number<std::uint64_t>("shard_count", header.shard.count);
  file.set_text("shard_by", header.shard.unit_name());
  write_parameters(file.create_group("parameters"), design.base, design);

  std::vector<std::string> names;
  std::map<Role, std::vector<std::string>> by_role;
  for (std::size_t axis = 0; axis < design.axes.size(); ++axis) {
    write_axis(file, design, axis);
    names.push_back(design.axes[axis].parameter.name());
    by_role[design.axes[axis].role].push_back(names.back());
  }
  // xarray then treats the axes as coordinates along `point`.
  if (!names.empty()) file.dataset("status").set_text("coordinates", join(names, " "));
  const store::Group sweep = file.create_group("sweep");
  sweep.set_text("axes", join(names, " "));
  for (const Role role : named_roles) sweep.set_text(attribute_of(role), join(by_role[role], " "));

  write_sources(sweep, header.sources);
  write_phases(file, design);
}

Header read_header(const store::File& file) {
  Header header;
  header.design = read_design(file);
  read_versions(file, header);
  header.shard = {file.number<std::uint64_t>("shard_index"),
                  file.number<std::uint64_t>("shard_count")};
  require(header.shard.index < header.shard.count, "shard_index");
  if (const auto by = file.has_attribute("shard_by") ? file.text("shard_by") : "task";
      by != "task") {
    header.shard.unit = design::Shard::Unit::realization;
    if (by != header.shard.unit_name()) throw UnknownContent("shards by " + by);
  }

  header.sources = read_sources(file);
  return header;
}

void require_current_model(const Header& header, const std::string& file_name) {
  if (header.model_version == model::model_version) return;
  throw InputError(fmt::format(
      "{} has model_version {}, from {} release, and this program simulates version {}, so their "
      "results differ; use blinksweep {}, or start a new file",
      file_name, header.model_version,
      header.model_version > model::model_version ? "a newer" : "an older", model::model_version,
      header.version));
}

}  // namespace blinksweep::results
