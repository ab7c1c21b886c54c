#include "blinksweep/results/merge.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <string>

#include "blinksweep/results/status.hpp"
#include "blinksweep/store/disk.hpp"
#include "blinksweep/store/writer_lock.hpp"
#include "blinksweep/support/errors.hpp"
#include "blinksweep/support/interruption.hpp"
#include "blinksweep/support/lookup.hpp"
#include "blinksweep/support/text.hpp"

namespace blinksweep::results {
namespace {

namespace fs = std::filesystem;

/// What some parts have in common. All the shards of a sweep make one, unless some were extended.
struct PartDesign {
  fs::path first_part;
  design::Design design;
  int model_version = 0;

  [[nodiscard]] bool is_that_of(const ResultsFile& part) const {
    const design::Design& other = part.design();
    return model_version == part.header().model_version &&
           design.realizations == other.realizations && design.axes == other.axes &&
           design.rows == other.rows && design::differences(design, other).empty();
  }
};

bool is_known(const std::vector<PartDesign>& designs, const ResultsFile& part) {
  return std::ranges::any_of(designs,
                             [&](const PartDesign& known) { return known.is_that_of(part); });
}

/// One part may have been extended further than another, but each must lie within the largest.
void require_part_of(const PartDesign& largest, const PartDesign& part) {
  std::vector<std::string> found = design::differences(largest.design, part.design);
  if (part.model_version != largest.model_version) {
    found.push_back(
        fmt::format("model_version is {}, not {}", part.model_version, largest.model_version));
  }
  if (found.empty() &&
      design::extended(largest.design, part.design).points() > largest.design.points()) {
    found.emplace_back("it has other points");
  }
  if (found.empty()) return;
  throw InputError(
      fmt::format("{} is of a different sweep than {}: {}. Merge only parts of one sweep, into a "
                  "new file or an earlier merge",
                  part.first_part.string(), largest.first_part.string(), join(found, "; ")));
}

/// Reads every part's header, and notes their designs.
Header merged_header(const std::vector<fs::path>& parts, std::vector<PartDesign>& designs) {
  Header header;
  for (const fs::path& path : parts) {
    throw_if_interrupted();
    const ResultsFile part(path);
    if (!is_known(designs, part))
      designs.push_back({path, part.design(), part.header().model_version});
    for (const design::SweepSource& source : part.header().sources)
      add_if_new(header.sources, source);
  }
  const PartDesign& largest = *std::ranges::max_element(
      designs, {}, [](const PartDesign& part) { return part.design.points(); });
  header.design = largest.design;
  header.model_version = largest.model_version;
  for (const PartDesign& part : designs) {
    require_part_of(largest, part);
    header.design = design::extended(header.design, part.design);
  }
  return header;
}

void warn_of_damaged_records(const ResultsFile& part, const Notify& warn) {
  const TasksByState by_state = tasks_by_state(part);
  if (by_state.damaged.empty()) return;
  warn(fmt::format("{} has {}, left out:\n{}", part.path().string(),
                   counted(by_state.damaged.size(), "damaged record"),
                   list_tasks(part.design(), by_state.damaged)));
}

}  // namespace

void merge(const std::vector<fs::path>& parts, const fs::path& output, const Notify& warn) {
  const fs::path path = store::output_path(output);
  std::vector<fs::path> files = parts;
  std::erase_if(files, [&](const fs::path& part) { return store::is_same_file(part, path); });
  store::require_no_overwrite(output, files);
  const store::WriterLock lock(path, warn);
  // A pattern such as *.h5 also names an earlier merge, and adding to that is no mistake.
  if (files.size() < parts.size() &&
      (files.empty() || ResultsFile(output).header().shard.count > 1))
    store::require_no_overwrite(output, parts);
  if (fs::exists(path)) files.insert(files.begin(), output);

  std::vector<PartDesign> designs;
  const Header header = merged_header(files, designs);
  ResultsBuilder builder(path, header);
  for (const fs::path& file : files) {
    const ResultsFile part(file);
    if (!is_known(designs, part)) {
      throw InputError(file.string() +
                       " was extended or replaced during the merge; run the merge again");
    }
    warn_of_damaged_records(part, warn);
    builder.copy(part);
  }
  builder.commit();
}

}  // namespace blinksweep::results
