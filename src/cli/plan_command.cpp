#include <iostream>

#include "blinksweep/study/json.hpp"
#include "blinksweep/study/results_file.hpp"
#include "blinksweep/study/task.hpp"
#include "blinksweep/support/table.hpp"
#include "blinksweep/support/text.hpp"
#include "cli/console.hpp"

namespace blinksweep::cli {
namespace {

constexpr std::size_t most_points_shown = 40;

struct Plan {
  const study::Design& design;
  double disk_bytes;
  double rank_bytes;
  double core_hours;
};

std::vector<const model::ParameterInfo*> changed_parameters(const study::Design& design) {
  const model::Parameters preset = model::preset_parameters(design.preset);
  std::vector<const model::ParameterInfo*> changed;
  for (const model::ParameterInfo& info : model::parameter_table()) {
    if (!design.is_axis(info) && info.get(design.base) != info.get(preset))
      changed.push_back(&info);
  }
  return changed;
}

std::string plan_json(const Plan& plan) {
  const study::Design& design = plan.design;
  study::Json changes = study::Json::object();
  for (const auto* info : changed_parameters(design)) {
    changes[info->name] = study::json_value(*info, info->get(design.base));
  }
  study::Json values = study::Json::object();
  for (std::size_t axis = 0; axis < design.axes.size(); ++axis) {
    const model::ParameterInfo& info = *design.axes[axis].parameter;
    for (const auto& row : design.rows)
      values[info.name].push_back(study::json_value(info, row[axis]));
  }
  return study::json_text({{"preset", name_of(design.preset)},
                           {"seed", design.seed},
                           {"points", design.points()},
                           {"realizations", design.realizations},
                           {"tasks", design.tasks()},
                           {"disk_bytes", std::llround(plan.disk_bytes)},
                           {"memory_bytes", std::llround(plan.rank_bytes)},
                           {"core_hours", plan.core_hours},
                           {"parameters", changes},
                           {"point_values", values}});
}

std::string plan_text(const Plan& plan) {
  const study::Design& design = plan.design;
  TextTable facts{{"preset", std::string(name_of(design.preset))}, {"seed", concat(design.seed)}};
  for (const auto* info : changed_parameters(design)) {
    facts.push_back({info->name, info->text(info->get(design.base))});
  }
  facts.insert(facts.end(), {{"points", concat(design.points())},
                             {"realizations", concat(design.realizations)},
                             {"tasks", concat(design.tasks())},
                             {"disk", bytes_text(plan.disk_bytes)},
                             {"memory a rank", bytes_text(plan.rank_bytes) + ", above MPI's own"},
                             {"core-hours", concat(rounded_text(plan.core_hours), " (",
                                                   duration_text(3600 * plan.core_hours),
                                                   " on one core), estimated on this machine")}});
  std::string text = aligned(facts);
  if (design.axes.empty()) return text;
  text += '\n';
  for (std::size_t point = 0; point < std::min(design.points(), most_points_shown); ++point) {
    text += design.point_label(point) + '\n';
  }
  if (design.points() > most_points_shown) {
    text += concat("... and ", design.points() - most_points_shown, " more; --json has them all\n");
  }
  return text;
}

ExitStatus plan(const Arguments& arguments) {
  const study::Sweep sweep = study::read_sweep(arguments.operands[0], arguments.overrides());
  const Plan plan{sweep.design, study::results_file_bytes({.design = sweep.design}),
                  study::rank_bytes(sweep.design),
                  study::estimate_core_seconds(sweep.design) / 3600};
  std::cout << (arguments.has("json") ? plan_json(plan) : plan_text(plan));
  if (const double memory = sweep::probe_node({sweep::own_cpus()}).memory;
      plan.rank_bytes > memory) {
    warn(concat("this machine has ", bytes_text(memory), " of memory, too little for one rank"));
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
