#include "blinksweep/fit/file/fit_file.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cstddef>
#include <string>
#include <utility>

#include "blinksweep/fit/search/objective.hpp"
#include "blinksweep/results/format.hpp"
#include "blinksweep/store/item_checksums.hpp"
#include "blinksweep/support/errors.hpp"
#include "fit/file/stage_tables.hpp"
#include "fit/file/task_rows.hpp"

namespace blinksweep::fit {
namespace {

/// A sweep file means the same in every release, so its text is all that need be stored.
Problem read_problem(const store::File& file) {
  const std::vector<design::SweepSource> sources = results::read_sources(file);
  if (sources.empty()) throw SystemError("it holds no sweep file");
  try {
    return continued_problem(sweepfile::parse_continued_fit(sources), sources);
  } catch (const InputError& error) {
    throw results::UnknownContent(fmt::format("a sweep file with something ({})", error.what()));
  }
}

std::vector<PointFit> read_points(const store::File& file, const Problem& problem) {
  std::vector points(problem.design.points(), PointFit(problem.plan.stages.size()));
  for (std::size_t stage = 0; stage < problem.plan.stages.size(); ++stage)
    StageTables(file, problem, stage).read_into(points, file.has_attribute("finished"));
  return points;
}

/// Whether an item says which fit this is. All the others follow from these and from the tasks.
bool defines_the_fit(const std::string& item) {
  return item == "sweep/text" || item == "sweep/overrides" || item == "@model_version";
}

/// Older releases stored intervals that were too narrow, so the checks are taken from the tasks.
void recompute_checks(FitState& state, const TaskCache& cache) {
  const Objective objective(state.problem, cache);
  Batch lacking(state.problem);
  for (std::size_t point = 0; point < state.points.size(); ++point) {
    for (std::size_t stage = 0; stage < state.points[point].size(); ++stage) {
      StageFit& fit = state.points[point][stage];
      if (!fit.check || fit.answer() == nullptr) continue;
      if (auto check = objective.check(state.as_checked(point, stage), lacking))
        fit.check = std::move(check);
    }
  }
}

}  // namespace

Problem continued_problem(const sweepfile::ContinuedFit& continued,
                          std::vector<design::SweepSource> sources) {
  const design::Sweep& sweep = continued.sweep;
  if (!sweep.fit) throw SystemError("its sweep file has no fit block");
  sources.resize(continued.reordered || continued.keeps_levels ? sources.size() - 1 : 0);
  return {sweep.source, sweep.design, *sweep.fit, std::move(sources)};
}

FitFile::FitFile(const std::filesystem::path& path, Use use) {
  const std::string name = path.string();
  if (!results::is_hdf5(path) || !is_one(path)) {
    throw InputError(name +
                     " is not a file that 'blinksweep fit' wrote, or it is damaged; it is "
                     "unchanged. Write to a new file");
  }
  try {
    const store::File file(path, store::File::Access::read);
    results::read_unless_newer(file, name, [&] {
      const std::vector<std::string> damaged = store::damaged_items(file);
      if (std::ranges::any_of(damaged, defines_the_fit)) store::require_no_damage(damaged);
      results::read_versions(file, header);
      state.problem = read_problem(file);
      try {
        store::require_no_damage(damaged);
        state.points = read_points(file, state.problem);
      } catch (const SystemError& error) {
        other_damage = error.what();
      }
      state.runs = results::RunLog(file).entries();
      damaged_tasks = TaskRows(file).read_into(cache);
    });
  } catch (const SystemError& error) {
    throw results::damaged_file(name, error);
  }
  if (use == Use::resume) return;
  if (!other_damage.empty()) {
    throw InputError(
        fmt::format("{} is damaged ({}); run its 'blinksweep fit' command again, which repairs it "
                    "from the stored tasks",
                    name, other_damage));
  }
  recompute_checks(state, cache);
}

}  // namespace blinksweep::fit
