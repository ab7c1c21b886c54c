#include <fmt/format.h>

#include <iostream>

#include "blinksweep/design/json.hpp"
#include "blinksweep/engine/node.hpp"
#include "blinksweep/results/results_file.hpp"
#include "blinksweep/run/estimates.hpp"
#include "blinksweep/run/job_plan.hpp"
#include "blinksweep/support/table.hpp"
#include "blinksweep/support/text.hpp"
#include "blinksweep/sweepfile/sweep_file.hpp"
#include "cli/console.hpp"

namespace blinksweep::cli {
namespace {

constexpr std::size_t most_points_shown = 40;

struct Plan {
  const design::Design& design;
  double disk_bytes;
  double rank_bytes;
  double core_hours;
  std::size_t jobs;
  double saving;  // the time without sharing, over that with it
};

std::vector<const model::ParameterInfo*> changed_parameters(const design::Design& design) {
  const model::Parameters preset = design.preset->parameters();
  std::vector<const model::ParameterInfo*> changed;
  for (const model::ParameterInfo& info : model::parameter_table()) {
    if (!design.is_axis(info) && info.get(design.base) != info.get(preset))
      changed.push_back(&info);
  }
  return changed;
}

std::string plan_json(const Plan& plan) {
  const design::Design& design = plan.design;
  design::Json changes = design::Json::object();
  for (const auto* info : changed_parameters(design)) {
    changes[info->name] = design::json_value(*info, info->get(design.base));
  }
  design::Json values = design::Json::object();
  for (std::size_t axis = 0; axis < design.axes.size(); ++axis) {
    const model::ParameterInfo& info = *design.axes[axis].parameter;
    for (const auto& row : design.rows)
      values[info.name].push_back(design::json_value(info, row[axis]));
  }
  return design::json_text({{"preset", design.preset->name},
                            {"seed", design.seed},
                            {"points", design.points()},
                            {"realizations", design.realizations},
                            {"tasks", design.tasks()},
                            {"disk_bytes", std::llround(plan.disk_bytes)},
                            {"memory_bytes", std::llround(plan.rank_bytes)},
                            {"core_hours", plan.core_hours},
                            {"jobs", plan.jobs},
                            {"saving", plan.saving},
                            {"parameters", changes},
                            {"point_values", values}});
}

std::string plan_text(const Plan& plan) {
  const design::Design& design = plan.design;
  TextTable facts{{"preset", design.preset->name}, {"seed", fmt::to_string(design.seed)}};
  for (const auto* info : changed_parameters(design)) {
    facts.push_back({info->name, info->text(info->get(design.base))});
  }
  facts.insert(facts.end(),
               {{"points", fmt::to_string(design.points())},
                {"realizations", fmt::to_string(design.realizations)},
                {"tasks", fmt::to_string(design.tasks())},
                {"disk", bytes_text(plan.disk_bytes)},
                {"memory a rank", bytes_text(plan.rank_bytes) + ", above MPI's own"},
                {"core-hours", fmt::format("{} ({} on one core), estimated on this machine",
                                           rounded_text(plan.core_hours),
                                           duration_text(3600 * plan.core_hours))}});
  if (plan.jobs < design.tasks()) {
    facts.push_back({"sharing", fmt::format("{} for all tasks, about {} times as quick as one each",
                                            counted(plan.jobs, "granular simulation"),
                                            rounded_text(plan.saving, 2))});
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
  const design::Design& design = sweep.design;
  const double memory = engine::probe_node({engine::own_cpus()}).memory;
  // Every realization has the same jobs.
  std::vector<std::size_t> first_tasks;
  for (std::size_t point = 0; point < design.points(); ++point)
    first_tasks.push_back(design.task(point, 0));
  const design::Jobs jobs = run::plan_jobs(design, first_tasks, {.memory = memory});
  const design::Sharing sharing(design);
  const Plan plan{
      design,
      results::results_file_bytes({.design = design}),
      run::rank_bytes(design, jobs),
      run::estimate_core_seconds(design, jobs) * static_cast<double>(design.realizations) / 3600,
      jobs.size() * design.realizations,
      sharing.cost(run::plan_jobs(design, first_tasks, {.sharing = false})) / sharing.cost(jobs)};
  std::cout << (arguments.has("json") ? plan_json(plan) : plan_text(plan));
  if (plan.rank_bytes > memory) {
    warn(fmt::format("this machine has {} of memory, too little for one rank", bytes_text(memory)));
  }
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
            add("json", "print JSON");
          },
          plan};
}

}  // namespace blinksweep::cli
