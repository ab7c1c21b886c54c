#include <fmt/format.h>

#include <iostream>

#include "blinksweep/design/json.hpp"
#include "blinksweep/support/table.hpp"
#include "blinksweep/support/text.hpp"
#include "blinksweep/sweepfile/sweep_file.hpp"
#include "cli/command.hpp"
#include "cli/flag_values.hpp"

namespace blinksweep::cli {
namespace {

using model::ParameterInfo;

std::string params_json(const model::Parameters& parameters) {
  design::Json json = design::Json::object();
  for (const ParameterInfo& info : model::parameter_table()) {
    design::Json entry{{"value", design::json_value(info, info.get(parameters))},
                       {"unit", info.unit},
                       {"meaning", info.meaning}};
    if (info.kind == model::ValueKind::choice) {
      entry["choices"] = info.choices;
    } else {
      entry["minimum"] = design::json_value(info, info.minimum);
      entry["maximum"] = design::json_value(info, info.maximum);
    }
    json[info.name] = entry;
  }
  return design::json_text(json);
}

std::string params_table(const model::Parameters& parameters, const std::string& preset) {
  TextTable table{{"name", preset, "unit", "allowed", "meaning"}};
  for (const ParameterInfo& info : model::parameter_table()) {
    table.push_back(
        {info.name, info.text(info.get(parameters)), info.unit, info.allowed(), info.meaning});
  }
  return aligned(table);
}

std::string params_page() {
  std::string page =
      "# Parameters\n\n"
      "`blinksweep params --markdown` writes this page from the table in "
      "`src/model/parameter_table.cpp`.\n"
      "The calibrated column is blank where it equals the published one. [The model](model.md) "
      "gives the\nequations, and the reasons for the calibrated values.\n\n"
      "| Name | published | calibrated | Unit | Allowed | Meaning |\n|---|---|---|---|---|---|\n";
  for (const ParameterInfo& info : model::parameter_table()) {
    page += fmt::format("| `{}` | {} | {} | {} | {} | {} |\n", info.name, info.text(info.published),
                        info.calibrated == info.published ? "" : info.text(info.calibrated),
                        info.unit, info.allowed(), info.meaning);
  }
  return page;
}

ExitStatus params(const Arguments& arguments) {
  const std::string preset = parse_choice("--preset", arguments.text("preset"),
                                          {model::preset_names.begin(), model::preset_names.end()});
  const model::Parameters parameters = model::preset_parameters(
      preset == name_of(model::Preset::published) ? model::Preset::published
                                                  : model::Preset::calibrated);
  if (arguments.has("schema")) {
    std::cout << sweepfile::sweep_file_schema();
  } else if (arguments.has("markdown")) {
    std::cout << params_page();
  } else {
    std::cout << (arguments.has("json") ? params_json(parameters)
                                        : params_table(parameters, preset));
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
                "calibrated or published");
            add("json", "print JSON");
            add("markdown", "print the manual's page, with both presets");
            add("schema", "print a JSON Schema of sweep files, for editors");
          },
          params};
}

}  // namespace blinksweep::cli
