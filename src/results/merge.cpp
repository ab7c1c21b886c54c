#include "blinksweep/results/merge.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <list>

#include "blinksweep/results/status.hpp"
#include "blinksweep/store/writer_lock.hpp"
#include "blinksweep/support/errors.hpp"
#include "blinksweep/support/lookup.hpp"
#include "blinksweep/support/text.hpp"

namespace blinksweep::results {
namespace {

/// One part may have been extended further than another, but each must lie within the largest.
void require_part_of(const ResultsFile& largest, const ResultsFile& part) {
  std::vector<std::string> found = design::differences(largest.design(), part.design());
  if (part.header().model_version != largest.header().model_version) {
    found.push_back(fmt::format("model_version is {}, not {}", part.header().model_version,
                                largest.header().model_version));
  }
  if (found.empty() &&
      design::extended(largest.design(), part.design()).points() > largest.design().points()) {
    found.emplace_back("it has other points");
  }
  if (found.empty()) return;
  throw InputError(
      fmt::format("{} is of a different sweep than {}: {}. Merge only parts of one sweep, into a "
                  "new file or an earlier merge",
                  part.path().string(), largest.path().string(), join(found, "; ")));
}

}  // namespace

void merge(const std::vector<std::filesystem::path>& parts, const std::filesystem::path& output,
           const Notify& warn) {
  const std::filesystem::path path = store::output_path(output);
  const store::WriterLock lock(path, warn);
  std::list<ResultsFile> files(parts.begin(), parts.end());
  if (std::filesystem::exists(path)) files.emplace_front(output);

  const ResultsFile& largest =
      *std::ranges::max_element(files, [](const ResultsFile& a, const ResultsFile& b) {
        return a.design().points() < b.design().points();
      });
  Header header{.design = largest.design(), .model_version = largest.header().model_version};
  std::vector<const ResultsFile*> sources;
  for (const ResultsFile& file : files) {
    require_part_of(largest, file);
    header.design = design::extended(header.design, file.design());
    for (const design::SweepSource& source : file.header().sources) {
      add_if_new(header.sources, source);
    }
    sources.push_back(&file);
  }
  for (const ResultsFile& file : files) {
    const TasksByState by_state = tasks_by_state(file);
    if (by_state.damaged.empty()) continue;
    warn(fmt::format("{} has {}, left out:\n{}", file.path().string(),
                     counted(by_state.damaged.size(), "damaged record"),
                     list_tasks(file.design(), by_state.damaged)));
  }
  build_results_file(path, header, sources);
}

}  // namespace blinksweep::results
