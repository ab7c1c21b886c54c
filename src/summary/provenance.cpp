#include "summary/provenance.hpp"

#include <algorithm>
#include <cstddef>
#include <set>

#include "blinksweep/design/agreement.hpp"
#include "blinksweep/model/protocol_parameters.hpp"

namespace blinksweep::summary {
namespace {

/// Every value that is not that of the preset `published`, and every value of a phase or a cycle.
design::Json changes_json(const design::Design& design) {
  const model::Parameters preset = design.preset->parameters();
  const model::Parameters first = design.parameters(0);
  design::Json changes = design::Json::array();
  for (const model::ParameterKey& key : model::stated_parameters(first)) {
    std::set<double> values{key.get(first)};
    const auto axis = std::ranges::find(design.axes, key, &design::Axis::parameter);
    if (axis != design.axes.end()) {
      for (const auto& row : design.rows)
        values.insert(row[static_cast<std::size_t>(axis - design.axes.begin())]);
    }
    const auto is_only = [&](double value) {
      return key.is_plain() && values.size() == 1 && design::agree(*values.begin(), value);
    };
    if (is_only(key.row->standard)) continue;
    design::Json entry{{"name", key.name()},
                       {"meaning", key.meaning()},
                       {"unit", key.row->unit},
                       {"published", design::json_value(key, key.row->standard)},
                       {"set_by", is_only(key.plain().get(preset)) ? "preset" : "sweep"}};
    for (const double value : values) entry["values"].push_back(design::json_value(key, value));
    changes.push_back(entry);
  }
  return changes;
}

}  // namespace

design::Json provenance_json(const Summary& summary) {
  const results::Header& header = summary.header;
  const design::Design& design = header.design;
  const model::Parameters preset = design.preset->parameters();
  design::Json parameters = design::Json::object();
  design::Json preset_values = design::Json::object();
  for (const model::ParameterKey& key : model::stated_parameters(design.parameters(0))) {
    preset_values[key.name()] = design::json_value(key, key.get(preset));
    if (!design.is_axis(key))
      parameters[key.name()] = design::json_value(key, key.get(design.base));
  }
  design::Json sources = design::Json::array();
  for (const design::SweepSource& source : header.sources)
    sources.push_back(design::source_json(source));
  design::Json runs = design::Json::array();
  for (const results::RunEntry& run : summary.runs) {
    runs.push_back({{"started", run.started},
                    {"ended", run.ended},
                    {"ranks", run.ranks},
                    {"threads", run.threads},
                    {"instruction_set", run.instruction_set},
                    {"program", run.program}});
  }
  return {{"version", header.version},
          {"commit", header.commit},
          {"model_version", header.model_version},
          {"task_seconds", summary.task_seconds},
          {"parameters", parameters},
          {"preset_values", preset_values},
          {"preset_note", design.preset->note},
          {"sources", sources},
          {"runs", runs},
          {"changes", changes_json(design)},
          {"export", summary.exported_sweep},
          {"export_warnings", summary.export_warnings}};
}

}  // namespace blinksweep::summary
