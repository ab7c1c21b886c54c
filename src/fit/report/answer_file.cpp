#include "blinksweep/fit/report/answer_file.hpp"

#include <fmt/format.h>

#include <cstddef>
#include <fstream>
#include <string>
#include <string_view>
#include <vector>

#include "blinksweep/design/members.hpp"
#include "blinksweep/fit/report/report.hpp"
#include "blinksweep/fit/search/objective.hpp"
#include "blinksweep/model/protocol_parameters.hpp"
#include "blinksweep/store/disk.hpp"
#include "blinksweep/support/errors.hpp"
#include "blinksweep/support/text.hpp"
#include "fit/report/search_progress.hpp"

namespace blinksweep::fit {
namespace {

constexpr std::string_view first_line =
    "# The answer of 'blinksweep fit'. The next --write replaces this file.";

/// YAML 1.1, which Python reads, takes 1e-06 for a word.
std::string value_text(const model::ParameterKey& parameter, double value) {
  std::string text = parameter.text(value);
  const std::size_t exponent = text.find('e');
  if (!parameter.is_choice() && exponent != std::string::npos &&
      text.find('.') == std::string::npos) {
    text.insert(exponent, ".0");
  }
  return text;
}

std::string entry(const model::ParameterKey& parameter, double value) {
  return parameter.name() + ": " + value_text(parameter, value);
}

std::string cycle_entry(const std::vector<double>& cycle) {
  std::vector<std::string> turns;
  for (const double isi : cycle) turns.push_back(value_text(model::isi_row(), isi));
  return fmt::format("isi: {{cycle: [{}]}}", join(turns, ", "));
}

/// What is varied stands at the search's start, and each point then sets its own.
std::string protocol_settings(const Problem& problem) {
  model::Parameters start = problem.design.base;
  for (const design::FitStage& stage : problem.plan.stages) {
    for (const design::Varied& varied : stage.vary)
      varied.range.parameter.set(start, varied.first());
  }
  std::string text = start.protocol.empty() ? "" : "protocol:\n";
  for (const model::PhaseChanges& phase : start.protocol) {
    std::vector<std::string> entries{fmt::format("name: \"{}\"", phase.name)};
    for (const auto& [row, value] : phase.values) entries.push_back(entry(*row, value));
    if (!phase.isi_cycle.empty()) entries.push_back(cycle_entry(phase.isi_cycle));
    text += fmt::format("  - {{{}}}\n", join(entries, ", "));
  }
  return text;
}

std::string shared_settings(const Problem& problem) {
  const design::Design& design = problem.design;
  std::string text =
      fmt::format("preset: {}\nseed: {}\nrealizations: {}  # those that the search saw\n",
                  design.preset->name, design.seed, design.realizations);
  std::vector<std::string> entries;
  for (const auto& [key, value] : design.changes()) {
    // The answer was checked by exact runs, and those are what it is for.
    if (key.is_plain() && key.name() != "draft.trials") entries.push_back(entry(key, value));
  }
  if (!design.base.isi_cycle.empty()) entries.push_back(cycle_entry(design.base.isi_cycle));
  if (!entries.empty()) text += "parameters:\n  " + join(entries, "\n  ") + '\n';
  text += protocol_settings(problem);
  if (!problem.plan.formulas.empty()) text += "derived:\n";
  for (const design::Formula& formula : problem.plan.formulas)
    text += fmt::format("  {}: {}\n", formula.parameter.name(), design::Json(formula.text).dump());
  return text;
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
    std::vector<std::string> entries;
    for (const auto& [parameter, value] : settings) entries.push_back(entry(parameter, value));
    std::vector<std::string> unmet;
    for (const StageProgress& stage : progress.stages) {
      for (const TargetProgress& of : stage.targets) {
        if (of.met != true) unmet.push_back(of.target.subject());
      }
    }
    std::vector<std::string> notes;
    if (of_ensemble) notes.push_back("the fit's member " + member);
    if (!unmet.empty()) notes.push_back("not met: " + join(unmet, "; "));
    text += fmt::format("  - {{{}}}{}\n", join(entries, ", "),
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
