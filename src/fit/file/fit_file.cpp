#include "blinksweep/fit/file/fit_file.hpp"

#include <fmt/format.h>

#include <string>
#include <utility>

#include "blinksweep/results/format.hpp"
#include "blinksweep/support/errors.hpp"
#include "blinksweep/sweepfile/sweep_file.hpp"
#include "fit/file/evaluation_tables.hpp"
#include "fit/file/task_rows.hpp"

namespace blinksweep::fit {
namespace {

/// A sweep file means the same in every release, so its text is all that need be stored.
Problem read_problem(const store::File& file) {
  const std::vector<design::SweepSource> sources = results::read_sources(file);
  if (sources.empty()) throw SystemError("it holds no sweep file");
  design::Sweep sweep;
  try {
    sweep = sweepfile::parse_sweep(sources.back().text, "line", sources.back().overrides);
  } catch (const InputError& error) {
    throw results::UnknownContent(fmt::format("a sweep file with something ({})", error.what()));
  }
  if (!sweep.fit) throw SystemError("its sweep file has no fit block");
  return {std::move(sweep.source), std::move(sweep.design), std::move(*sweep.fit)};
}

}  // namespace

FitFile::FitFile(const std::filesystem::path& path) {
  const std::string name = path.string();
  if (!is_one(path)) {
    throw InputError(name +
                     " is not a file that 'blinksweep fit' wrote, or it is damaged; it is "
                     "unchanged. Write to a new file");
  }
  try {
    const store::File file(path, store::File::Access::read);
    results::read_unless_newer(file, name, [&] {
      results::read_versions(file, header);
      state.problem = read_problem(file);
      state.points = EvaluationTables(file, state.problem).read();
      state.runs = results::RunLog(file).entries();
      damaged_tasks = TaskRows(file).read_into(cache);
    });
  } catch (const SystemError& error) {
    throw results::damaged_file(name, error);
  }
}

}  // namespace blinksweep::fit
