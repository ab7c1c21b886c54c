#include "blinksweep/summary/task_table.hpp"

#include <fmt/format.h>

#include <array>
#include <cmath>
#include <cstddef>
#include <utility>

#include "blinksweep/design/json.hpp"
#include "blinksweep/measures/point_statistics.hpp"
#include "blinksweep/results/drafts.hpp"
#include "blinksweep/summary/summary.hpp"
#include "blinksweep/support/interruption.hpp"
#include "blinksweep/support/table.hpp"
#include "blinksweep/support/text.hpp"

namespace blinksweep::summary {
namespace {

/// The measures are those that a point with only this realization would have.
design::Json task_json(const results::ResultsFile& file, const design::Design& design,
                       std::size_t number) {
  constexpr std::array states{"pending", "done", "failed", "damaged"};
  const std::size_t point = design.point_of(number);
  const model::Parameters parameters = design.parameters(point);
  const results::ResultsFile::Task task = file.read(number);
  design::Json json{{"point", point}, {"realization", number % design.realizations}};
  json.update(design::settings_json(design.settings(point)));
  json["status"] = states.at(static_cast<std::size_t>(task.state));
  json["failure"] = task.state == results::TaskState::failed ? design::Json(file.failure(number))
                                                             : design::Json();
  json["draft"] = model::is_draft(parameters);

  measures::PointSample sample(parameters);
  if (task.state == results::TaskState::done) sample.add(0, task.measurements);
  const auto put = [&](measures::Estimates estimates, const std::string& prefix = "") {
    for (const auto& [name, estimate] : estimates) json[prefix + name] = estimate.value;
  };
  const auto estimates = sample.estimates(design.seed);
  std::vector<measures::PhaseEstimates> phases;
  if (!parameters.protocol.empty()) phases = sample.phase_estimates(design.seed);
  const auto [earlier, later] = measures::split_after(estimates, "gr_ripple");
  put(earlier);
  for (const measures::PhaseEstimates& phase : phases)
    put(measures::split_after(phase.estimates, "late_cn_rate").first, phase.name + '.');
  put(later);
  for (const measures::PhaseEstimates& phase : phases)
    put(measures::split_after(phase.estimates, "late_cn_rate").second, phase.name + '.');
  return json;
}

std::string csv_cell(const design::Json& value) {
  if (value.is_boolean()) return value.get<bool>() ? "TRUE" : "FALSE";
  if (value.is_number_integer()) return value.dump();
  if (value.is_number())
    return std::isfinite(value.get<double>()) ? exact_text(value.get<double>()) : "";
  if (value.is_null()) return "";
  const auto& text = value.get_ref<const std::string&>();
  if (text.find_first_of(",\"\n") == std::string::npos) return text;
  std::string quoted = "\"";
  for (const char letter : text) quoted.append(letter == '"' ? 2 : 1, letter);
  return quoted + '"';
}

std::string csv_line(const design::Json& task, bool of_names) {
  std::vector<std::string> cells;
  for (const auto& item : task.items())
    cells.push_back(of_names ? as_csv_text(item.key()) : csv_cell(item.value()));
  return join(cells, ",") + '\n';
}

/// The few columns that fit on a screen, each with its heading.
std::vector<std::pair<std::string, std::string>> brief_cells(const design::Design& design,
                                                             std::size_t point,
                                                             const design::Json& task) {
  std::vector<std::pair<std::string, std::string>> cells;
  for (const char* name : {"point", "realization"}) cells.emplace_back(name, csv_cell(task[name]));
  for (const auto& [key, value] : design.brief_settings(point))
    cells.emplace_back(key.name(), key.brief(value));
  cells.emplace_back("status", csv_cell(task["status"]));
  for (const char* name : {"variety", "matching_mean", "matching_sd", "time_contrast", "timing",
                           "strength", "efficiency"})
    cells.emplace_back(name, with_interval({.value = task[name].get<double>()}));
  return cells;
}

}  // namespace

TaskTable task_table(const results::ResultsFile& file, const design::Design& design,
                     const std::string& format) {
  TaskTable result;
  design::Json tasks = design::Json::array();
  TextTable table(1);
  std::size_t done = 0;
  for (std::size_t number = 0; number < design.tasks(); ++number) {
    throw_if_interrupted();
    const design::Json task = task_json(file, design, number);
    if (task["status"] == "done") ++done;
    if (format == "json") {
      tasks.push_back(task);
    } else if (format == "csv") {
      result.text += (number == 0 ? csv_line(task, true) : "") + csv_line(task, false);
    } else {
      table.emplace_back();
      for (const auto& [heading, text] : brief_cells(design, design.point_of(number), task)) {
        if (number == 0) table.front().push_back(heading);
        table.back().push_back(text);
      }
    }
  }
  if (format == "json")
    result.text = design::json_text(
        {{"preset", design.preset->name}, {"seed", design.seed}, {"tasks", tasks}});
  if (format == "table") result.text = aligned(table);
  if (done < design.tasks())
    result.warnings.push_back(fmt::format("{} of {} are not done, and have no measures",
                                          design.tasks() - done, counted(design.tasks(), "task")));
  if (const results::DraftCount drafts = results::count_drafts(design); drafts.any())
    result.warnings.push_back(fmt::format("the results are a draft{}, and so approximate",
                                          drafts.mixed() ? " where draft.trials is above 0" : ""));
  return result;
}

}  // namespace blinksweep::summary
