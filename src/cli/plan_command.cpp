#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <iostream>
#include <vector>

#include "blinksweep/design/json.hpp"
#include "blinksweep/design/members.hpp"
#include "blinksweep/engine/node.hpp"
#include "blinksweep/fit/fit.hpp"
#include "blinksweep/fit/report/report.hpp"
#include "blinksweep/fit/search/cma_es.hpp"
#include "blinksweep/results/results_file.hpp"
#include "blinksweep/run/estimates.hpp"
#include "blinksweep/support/table.hpp"
#include "blinksweep/support/text.hpp"
#include "blinksweep/sweepfile/sweep_file.hpp"
#include "cli/console.hpp"

namespace blinksweep::cli {
namespace {

constexpr std::size_t most_points_shown = 40;

std::vector<design::Formula> formulas_of(const design::Sweep& sweep) {
  return sweep.fit ? sweep.fit->formulas : sweep.design.formulas();
}

run::Cost cost_of(const design::Sweep& sweep, double memory) {
  const design::Design& design = sweep.design;
  if (sweep.fit) return fit::most_cost({sweep.source, design, *sweep.fit}, memory);
  // Every realization has the same jobs.
  std::vector<std::size_t> first_tasks;
  for (std::size_t point = 0; point < design.points(); ++point)
    first_tasks.push_back(design.task(point, 0));
  run::Cost cost =
      run::cost_of(design, first_tasks, static_cast<double>(design.realizations), memory);
  cost.disk_bytes = results::results_file_bytes({.design = design});
  return cost;
}

std::string plan_json(const design::Sweep& sweep, const run::Cost& cost) {
  const design::Design& design = sweep.design;
  design::Json values = design::Json::object();
  for (std::size_t point = 0; point < design.points(); ++point) {
    for (const auto& [key, value] : design.settings(point))
      values[key.name()].push_back(design::json_value(key, value));
  }
  design::Json json{{"preset", design.preset->name},
                    {"seed", design.seed},
                    {"points", design.points()},
                    {"realizations", design.realizations},
                    {"tasks", cost.tasks},
                    {"disk_bytes", std::llround(cost.disk_bytes)},
                    {"memory_bytes", std::llround(cost.rank_bytes)},
                    {"core_hours", cost.core_seconds / 3600},
                    {"jobs", cost.jobs},
                    {"saving", cost.saving},
                    {"parameters", design::settings_json(design.changes())},
                    {"point_values", values}};
  for (const design::Formula& formula : formulas_of(sweep))
    json["derived"][formula.parameter.name()] = formula.text;
  if (sweep.fit) json["fit"] = fit::plan_json(*sweep.fit, design::count_members(design));
  return design::json_text(json);
}

void add_stage_facts(const design::FitStage& stage, TextTable& facts) {
  if (!stage.name.empty()) {
    facts.push_back(
        {"stage", fmt::format("{}{}, on {}", stage.name, stage.required ? "" : " (not required)",
                              counted(stage.realizations, "realization"))});
  }
  if (!stage.parameters.empty())
    facts.push_back({"with", design::settings_label(stage.parameters)});
  for (const design::Varied& varied : stage.vary) {
    facts.push_back({"vary", varied.range.label() + ", starting at " +
                                 varied.range.parameter.text(varied.first())});
  }
  for (const design::Target& target : stage.targets)
    facts.push_back({"target", target.subject() + ": " + target.demand()});
  facts.push_back(
      {"evaluations",
       fmt::format("at most {} for each point, {}", stage.evaluations,
                   stage.seeks_a_root() ? "but a root is usually found in about a dozen"
                                        : fmt::format("{} at a time", stage.population()))});
  facts.push_back({"check", counted(stage.check_realizations, "unseen realization")});
}

std::string plan_text(const design::Sweep& sweep, const run::Cost& cost) {
  const design::Design& design = sweep.design;
  TextTable facts{{"preset", design.preset->name}, {"seed", std::to_string(design.seed)}};
  for (const auto& [key, value] : design.changes()) facts.push_back({key.name(), key.text(value)});
  for (const design::Formula& formula : formulas_of(sweep))
    facts.push_back({formula.parameter.name(), "= " + formula.text});
  if (sweep.fit) {
    for (const design::FitStage& stage : sweep.fit->stages) add_stage_facts(stage, facts);
  }
  if (design.is_axis(design::member_key()))
    facts.push_back({"members", std::to_string(design::count_members(design))});
  const std::string bound = sweep.fit ? "at most " : "";
  facts.insert(facts.end(),
               {{"points", std::to_string(design.points())},
                {"realizations", std::to_string(design.realizations)},
                {"tasks", bound + std::to_string(cost.tasks)},
                {"disk", bound + bytes_text(cost.disk_bytes)},
                {"memory a rank", bytes_text(cost.rank_bytes) + ", above MPI's own"},
                {"core-hours", fmt::format("{}{} ({} on one core), estimated on this machine",
                                           bound, rounded_text(cost.core_seconds / 3600),
                                           duration_text(cost.core_seconds))}});
  if (cost.jobs < cost.tasks) {
    facts.push_back({"sharing", fmt::format("{} for all tasks, about {} times as quick as one each",
                                            counted(cost.jobs, "granular simulation"),
                                            rounded_text(cost.saving, 2))});
  }
  std::string text = aligned(facts);
  if (design.axes.empty()) return text;
  text += '\n';
  for (std::size_t point = 0; point < std::min(design.points(), most_points_shown); ++point) {
    text += design.point_label(point) + '\n';
  }
  if (design.points() > most_points_shown) {
    text +=
        fmt::format("... and {} more; --json has them all\n", design.points() - most_points_shown);
  }
  return text;
}

ExitStatus plan(const Arguments& arguments) {
  const design::Sweep sweep = sweepfile::read_sweep(arguments.operands[0], arguments.overrides());
  for (const std::string& note : sweep.notes) inform("note: " + note);
  const double memory = engine::probe_node({engine::own_cpus()}).memory;
  const run::Cost cost = cost_of(sweep, memory);
  std::cout << (arguments.has("json") ? plan_json : plan_text)(sweep, cost);
  if (cost.rank_bytes > memory) {
    warn(fmt::format("this machine has {} of memory, too little for one rank", bytes_text(memory)));
  }
  if (sweep.fit && fit::optimiser_version().empty())
    warn("this blinksweep was built without pagmo, so it cannot run the fit");
  return success;
}

}  // namespace

Command plan_command() {
  return {"plan",
          "SWEEP.yaml",
          Command::Operands::one,
          "Checks a sweep file, and prints its points, tasks, disk, memory and core-hours.",
          "blinksweep plan sweeps/study-calibrated.yaml --set realizations=20",
          [](auto add) {
            add("set", overrides_value(), overrides_help);
            add("draft", draft_help().c_str());
            add("json", "print JSON");
          },
          plan};
}

}  // namespace blinksweep::cli
