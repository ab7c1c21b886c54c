#include "blinksweep/study/merge.hpp"

#include <algorithm>
#include <list>

#include "blinksweep/store/writer_lock.hpp"
#include "blinksweep/study/status.hpp"
#include "blinksweep/support/errors.hpp"
#include "blinksweep/support/text.hpp"

namespace blinksweep::study {
namespace {

/// One part may have been extended further than another, but each must lie within the largest.
void require_part_of(const ResultsFile& largest, const ResultsFile& part) {
  std::vector<std::string> found = differences(largest.design(), part.design());
  if (part.header().model_version != largest.header().model_version) {
    found.push_back(concat("model_version is ", part.header().model_version, ", not ",
                           largest.header().model_version));
  }
  if (found.empty() &&
      extended(largest.design(), part.design()).points() > largest.design().points()) {
    found.emplace_back("it has other points");
  }
  if (found.empty()) return;
  throw InputError(concat(part.path().string(), " is of a different sweep than ",
                          largest.path().string(), ": ", join(found, "; "),
                          ". Merge only parts of one sweep, into a new file or an earlier merge"));
}

}  // namespace

void merge(const std::vector<std::filesystem::path>& parts, const std::filesystem::path& output,
           const Notify& warn) {
  const std::filesystem::path path = store::output_path(output);
  const store::WriterLock lock(path, warn);
  std::list<ResultsFile> files(parts.begin(), parts.end());
  if (std::filesystem::exists(path)) files.emplace_front(output);

  const ResultsFile& largest =
      *std::max_element(files.begin(), files.end(), [](const ResultsFile& a, const ResultsFile& b) {
        return a.design().points() < b.design().points();
      });
  Header header{.design = largest.design(), .model_version = largest.header().model_version};
  std::vector<const ResultsFile*> sources;
  for (const ResultsFile& file : files) {
    require_part_of(largest, file);
    header.design = extended(header.design, file.design());
    for (const SweepSource& source : file.header().sources) {
      if (std::find(header.sources.begin(), header.sources.end(), source) == header.sources.end()) {
        header.sources.push_back(source);
      }
    }
    sources.push_back(&file);
  }
  for (const ResultsFile& file : files) {
    const Census census = take_census(file);
    if (census.damaged.empty()) continue;
    warn(concat(file.path().string(), " has ", counted(census.damaged.size(), "damaged record"),
                ", left out:\n", list_tasks(file.design(), census.damaged)));
  }
  build_results_file(path, header, sources);
}

}  // namespace blinksweep::study
