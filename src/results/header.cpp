#include "blinksweep/results/header.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cstddef>
#include <cstdint>

#include "blinksweep/design/members.hpp"
#include "blinksweep/model/protocol.hpp"
#include "blinksweep/model/protocol_parameters.hpp"
#include "blinksweep/results/drafts.hpp"
#include "blinksweep/results/stored_design.hpp"
#include "blinksweep/support/errors.hpp"
#include "blinksweep/support/text.hpp"

namespace blinksweep::results {
namespace {

/// Overrides are stored one after another with this between them; no sweep may contain it.
constexpr char override_separator = '\x1E';

/// `phase` and `phase_name`. Needs the dimensions `point` and `trial` to exist.
void write_phases(const store::File& file, const design::Design& design) {
  static_assert(model::most_phases <= INT8_MAX);
  std::vector<std::int8_t> row(file.dataset("trial").shape().at(0));
  const store::Dataset numbers =
      file.create("phase", store::Element::int8, {design.points(), row.size()});
  numbers.label("", "each trial's place in phase_name; -1 past the point's last trial", file,
                {"point", "trial"});

  std::vector<std::string> names;
  for (std::size_t point = 0; point < design.points(); ++point) {
    const model::Protocol protocol(design.parameters(point));
    std::ranges::fill(row, -1);
    std::int8_t number = 0;
    for (const model::Phase& phase : protocol.named_phases()) {
      if (number == std::ssize(names)) names.push_back(phase.name);
      std::fill_n(row.begin() + phase.trials.first, phase.trials.count, number++);
    }
    numbers.write<std::int8_t>(row, {point});
  }
  file.put_texts("phase_name", names).make_dimension("", "the protocol's phases, in order");
}

void write_tables(const store::Group& sweep, const std::vector<design::SweepSource>& sources) {
  std::vector<std::int64_t> owners;
  std::vector<std::string> names;
  std::vector<std::string> texts;
  for (std::size_t source = 0; source < sources.size(); ++source) {
    for (const auto& [name, text] : sources[source].tables) {
      owners.push_back(static_cast<std::int64_t>(source));
      names.push_back(name);
      texts.push_back(text);
    }
  }
  if (owners.empty()) return;
  sweep.put_dimension("table", owners.size(), "each CSV file that a sweep named");
  sweep.put("table_source", owners).label("", "the sweep that named it", sweep, {"table"});
  sweep.put_texts("table_name", names).label("", "its name there", sweep, {"table"});
  sweep.put_texts("table_text", texts).label("", "its content", sweep, {"table"});
}

void read_tables(const store::Group& sweep, std::vector<design::SweepSource>& sources) {
  if (!sweep.has_member("table")) return;
  const auto owners = sweep.dataset("table_source").read<std::int64_t>();
  const auto names = sweep.dataset("table_name", {owners.size()}).read_texts();
  const auto texts = sweep.dataset("table_text", {owners.size()}).read_texts();
  for (std::size_t table = 0; table < owners.size(); ++table) {
    require_possible(owners[table] >= 0 && owners[table] < std::ssize(sources), "table_source");
    sources[static_cast<std::size_t>(owners[table])].tables[names[table]] = texts[table];
  }
}

}  // namespace

void write_versions(const store::File& file, const char* format, const Header& header) {
  file.set_text("format", format);
  file.set_number<std::int64_t>("format_version", format_version);
  file.set_number<std::int64_t>("model_version", header.model_version);
  file.set_text("program_version", header.version);
  file.set_text("program_commit", header.commit);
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
  write_tables(sweep, sources);
}

std::vector<design::SweepSource> read_sources(const store::File& file) {
  std::vector<design::SweepSource> sources;
  const std::vector<std::string> texts = file.dataset("sweep/text").read_texts();
  const auto overrides = file.dataset("sweep/overrides", {texts.size()}).read_texts();
  for (std::size_t i = 0; i < texts.size(); ++i) {
    sources.push_back({texts[i], split(overrides[i], override_separator)});
  }
  read_tables(file.group("sweep"), sources);
  return sources;
}

void write_header(const store::File& file, const Header& header) {
  const design::Design& design = header.design;
  write_versions(file, results_format, header);
  file.set_number<std::uint64_t>("shard_index", header.shard.index);
  file.set_number<std::uint64_t>("shard_count", header.shard.count);
  file.set_text("shard_by", header.shard.unit_name());
  write_draft_attribute(file, count_drafts(design));
  write_design(file, design);
  if (const model::ParameterKey& member = design::member_key(); !design.is_axis(member)) {
    file.put(member.name(), std::vector<std::int64_t>(design.points()))
        .label("", member.meaning(), file, {"point"});
  }
  std::vector<std::string> axes;
  for (const design::Axis& axis : design.axes) axes.push_back(axis.parameter.name());
  // xarray then treats the axes as coordinates along `point`.
  if (!axes.empty()) file.dataset("status").set_text("coordinates", join(axes, " "));
  write_sources(file.group("sweep"), header.sources);
  write_phases(file, design);
}

Header read_header(const store::File& file) {
  const store::Shape tasks = file.dataset("status").shape();
  require_possible(tasks.size() == 2 && tasks[0] >= 1 && tasks[0] <= design::most_points &&
                       tasks[1] >= 1 && tasks[1] <= design::most_realizations &&
                       tasks[0] * tasks[1] <= design::most_tasks,
                   "the number of tasks");
  Header header{read_design(file, tasks[0], tasks[1])};
  // Only a file must have every member. A batch that a fit sends to its ranks may lack some.
  const std::size_t members = design::count_members(header.design);
  for (std::size_t point = 0; point < header.design.points(); ++point)
    require_possible(design::member_of(header.design, point) < members, "member");
  read_versions(file, header);
  header.shard = {file.number<std::uint64_t>("shard_index"),
                  file.number<std::uint64_t>("shard_count")};
  require_possible(header.shard.index < header.shard.count, "shard_index");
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
