#include <fmt/format.h>

#include <array>
#include <iostream>
#include <utility>

#include "blinksweep/design/json.hpp"
#include "blinksweep/measures/measure_table.hpp"
#include "blinksweep/model/presets.hpp"
#include "blinksweep/support/table.hpp"
#include "blinksweep/support/text.hpp"
#include "blinksweep/sweepfile/sweep_file.hpp"
#include "cli/command.hpp"
#include "cli/console.hpp"
#include "cli/flag_values.hpp"

namespace blinksweep::cli {
namespace {

using model::ParameterKey;

const char* name_of(model::Affects affects) {
  constexpr std::array names{"granular", "readout", "measures", "summary"};
  return names.at(static_cast<std::size_t>(affects));
}

std::string params_json(const model::Parameters& parameters, const std::string& preset) {
  design::Json json = design::Json::object();
  for (const ParameterKey& key : model::plain_parameters()) {
    design::Json entry{{"value", design::json_value(key, key.get(parameters))},
                       {"preset", preset},
                       {"unit", key.row->unit},
                       {"meaning", key.meaning()},
                       {"affects", name_of(key.row->affects)}};
    if (key.is_choice()) {
      entry["choices"] = key.row->choices;
    } else {
      entry["minimum"] = design::json_value(key, key.row->minimum);
      entry["maximum"] = design::json_value(key, key.row->maximum);
    }
    json[key.name()] = entry;
  }
  return design::json_text(json);
}

std::string measures_json() {
  design::Json json;
  for (const auto& [key, scope] :
       {std::pair("point", measures::Scope::point), std::pair("phase", measures::Scope::phase)}) {
    for (const measures::MeasureInfo& measure : measures::measure_table(scope))
      json[key][measure.name] = {{"unit", measure.unit}, {"meaning", measure.meaning}};
  }
  return design::json_text(json);
}

std::string params_table(const model::Parameters& parameters, const std::string& preset) {
  TextTable table{{"name", preset, "unit", "allowed", "meaning"}};
  for (const ParameterKey& key : model::plain_parameters()) {
    table.push_back(
        {key.name(), key.text(key.get(parameters)), key.row->unit, key.allowed(), key.meaning()});
  }
  return aligned(table);
}

std::string params_page() {
  TextTable table{{"Name"}};
  std::vector<model::Parameters> columns;
  for (const model::Preset& preset : model::presets()) {
    table[0].push_back(preset.name);
    columns.push_back(preset.parameters());
  }
  table[0].insert(table[0].end(), {"Unit", "Allowed", "Affects", "Meaning"});
  for (const ParameterKey& key : model::plain_parameters()) {
    auto& row = table.emplace_back(1, fmt::format("`{}`", key.name()));
    for (const model::Parameters& column : columns) {
      const bool repeats = row.size() > 1 && key.get(column) == key.get(columns.front());
      row.push_back(repeats ? "" : key.text(key.get(column)));
    }
    row.insert(row.end(), {key.row->unit, key.allowed(), name_of(key.row->affects), key.meaning()});
  }
  return "# Parameters\n\n"
         "`blinksweep params --markdown` writes this page. A preset's column is blank where it "
         "equals the published\none. \"Affects\" is the earliest stage that a parameter reaches: "
         "granular, readout, measures or summary.\n[The model](model.md) gives the equations, and "
         "the reasons for the presets' values.\n\n" +
         markdown(table);
}

ExitStatus params(const Arguments& arguments) {
  const std::string preset =
      parse_choice("--preset", arguments.text("preset"), model::preset_names());
  const model::Parameters parameters = model::find_preset(preset)->parameters();
  if (arguments.has("schema")) {
    std::cout << sweepfile::sweep_file_schema();
  } else if (arguments.has("measures") && arguments.has("json")) {
    std::cout << measures_json();
  } else if (arguments.has("measures")) {
    std::cout << measures::measures_page();
  } else if (arguments.has("markdown")) {
    std::cout << params_page();
  } else if (arguments.has("json")) {
    std::cout << params_json(parameters, preset);
  } else {
    std::cout << params_table(parameters, preset) << std::flush;
    inform(fmt::format("these are the values of the preset {}; --preset takes {}", preset,
                       in_words(model::preset_names(), "or")));
  }
  return success;
}

}  // namespace

Command params_command() {
  return {"params",
          "",
          Command::Operands::none,
          "Lists every parameter with its value, unit, allowed range and meaning.",
          "blinksweep params --preset published",
          [](auto add) {
            add("preset", text_value("NAME")->default_value("calibrated"),
                in_words(model::preset_names(), "or").c_str());
            add("json", "print JSON");
            add("markdown", "print the manual's page, with every preset");
            add("measures",
                "print the manual's page of datasets and measures; with --json, the measures");
            add("schema", "print a JSON Schema of sweep files, for editors");
          },
          params};
}

}  // namespace blinksweep::cli
