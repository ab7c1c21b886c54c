#include "blinksweep/fit/report/answer_file.hpp"

#include <fmt/format.h>

#include <cstddef>
#include <fstream>
#include <string>
#include <string_view>
#include <vector>

#include "blinksweep/design/members.hpp"
#include "blinksweep/design/sweep_text.hpp"
#include "blinksweep/fit/report/report.hpp"
#include "blinksweep/fit/search/objective.hpp"
#include "blinksweep/store/disk.hpp"
#include "blinksweep/support/errors.hpp"
#include "blinksweep/support/text.hpp"
#include "fit/report/search_progress.hpp"

namespace blinksweep::fit {
namespace {

constexpr std::string_view first_line =
    "# The answer of 'blinksweep fit'. The next --write replaces this file.";

/// What is varied stands at the search's start, and each point then sets its own.
std::string protocol_settings(const Problem& problem) {
  model::Parameters start = problem.design.base;
  for (const design::FitStage& stage : problem.plan.stages) {
    for (const design::Varied& varied : stage.vary)
      varied.range.parameter.set(start, varied.first());
  }
  return design::protocol_block(start);
}

std::string shared_settings(const Problem& problem) {
  const design::Design& design = problem.design;
  const std::string text =
      fmt::format("preset: {}\nseed: {}\nrealizations: {}  # those that the search saw\n",
                  design.preset->name, design.seed, design.realizations);
  design::Settings changes = design.changes();
  // The answer was checked by exact runs, and those are what it is for.
  std::erase_if(changes, [](const auto& change) { return change.first.name() == "draft.trials"; });
  return text + design::parameters_block(changes, design.base) + protocol_settings(problem) +
         design::derived_block(problem.plan.formulas);
}

/// Of an ensemble, only the members that met the targets of every required stage.
std::string listed_rows(const FitState& state, std::size_t members, const Notify& warn) {
  const bool of_ensemble = members > 1;
  const design::Formulas formulas(state.problem.plan.formulas);
  std::string text;
  std::vector<std::string> missed;
  for (const PointProgress& progress : progress_of(state)) {
    const std::string member =
        std::to_string(progress.member) +
        (state.points.size() > members ? fmt::format(" at point {}", progress.point_in_member)
                                       : "");
    if (of_ensemble && (progress.required_met != true || progress.best.empty())) {
      missed.push_back(member);
      continue;
    }
    if (progress.best.empty()) {
      if (state.points.size() > 1)
        warn(fmt::format("--write leaves out {}, which has no answer",
                         state.problem.design.point_label(progress.point_in_member)));
      continue;
    }
    design::Settings settings = progress.fixed;
    settings.insert(settings.end(), progress.best.begin(), progress.best.end());
    // The fit may never have tried these values without a target's `at`.
    model::Parameters parameters = state.problem.design.base;
    if (const std::string why = apply_and_check(settings, formulas, parameters); !why.empty()) {
      warn(fmt::format("--write leaves out the answer {}: {}", design::settings_label(settings),
                       why));
      continue;
    }
    std::vector<std::string> unmet;
    for (const StageProgress& stage : progress.stages) {
      for (const TargetProgress& of : stage.targets) {
        if (of.met != true) unmet.push_back(of.target.subject());
      }
    }
    std::vector<std::string> notes;
    if (of_ensemble) notes.push_back("the fit's member " + member);
    if (!unmet.empty()) notes.push_back("not met: " + join(unmet, "; "));
    text += fmt::format("{}{}\n", design::row_text(settings),
                        notes.empty() ? "" : "  # " + join(notes, "; "));
  }
  if (missed.empty()) return text;
  const std::string left_out = fmt::format("{} that missed a required target: {}",
                                           counted(missed.size(), "member"), join(missed, ", "));
  warn("--write leaves out " + left_out);
  return text.empty() ? "" : fmt::format("{}# Left out: {}.\n", text, left_out);
}

}  // namespace

void require_answer_path(const std::filesystem::path& path) {
  const std::filesystem::path place = store::output_path(path);
  if (!std::filesystem::exists(place) || std::filesystem::is_empty(place)) return;
  std::string start(first_line.size(), '\0');
  std::ifstream(place).read(start.data(), std::ssize(start));
  if (start != first_line) {
    throw InputError(fmt::format(
        "--write would replace {}, which is not an earlier fit's answer; choose another name",
        path.string()));
  }
}

bool write_answer(const std::filesystem::path& path, const FitState& state, const Notify& warn) {
  const std::size_t members = design::count_members(state.problem.design);
  const std::string rows = listed_rows(state, members, warn);
  if (rows.empty()) return false;
  const std::string text =
      fmt::format("{}\n# {}\n{}{}:\n{}", first_line, answer_of(state),
                  shared_settings(state.problem), members > 1 ? "members" : "points", rows);
  const store::StagedFile staged(store::output_path(path), static_cast<double>(text.size()));
  std::ofstream file(staged.path());
  file << text;
  file.close();
  if (!file) throw SystemError(fmt::format("cannot write {}; check the disk", path.string()));
  staged.commit();
  return true;
}

}  // namespace blinksweep::fit
