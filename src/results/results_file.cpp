#include "blinksweep/results/results_file.hpp"

#include <algorithm>
#include <utility>

#include "blinksweep/results/record.hpp"
#include "blinksweep/store/disk.hpp"
#include "blinksweep/store/item_checksums.hpp"
#include "blinksweep/support/errors.hpp"
#include "blinksweep/support/interruption.hpp"

namespace blinksweep::results {
namespace {

using store::Status;

void require_our_format(const store::File& file, const std::string& name) {
  const std::string format = file.has_attribute("format") ? file.text("format") : "";
  if (format == fit_format) {
    throw InputError(name +
                     " holds a fit, not a sweep's results; 'blinksweep fit --write' gives a sweep "
                     "file of its answer, to run into a new file");
  }
  if (format != results_format) {
    throw InputError(name + " is an HDF5 file, but not a blinksweep results file");
  }
}

/// Of two copies of a task, the one with more datasets is kept. `copied` counts them by task.
void copy_tasks(const ResultsFile& part, const design::Design& design, store::RecordTable& table,
                std::vector<std::size_t>& copied) {
  const std::vector<std::size_t> positions = design::positions_in(design, part.design());
  for (std::size_t from = 0; from < part.design().tasks(); ++from) {
    throw_if_interrupted();
    const std::size_t to =
        design.task(positions[part.design().point_of(from)], from % part.design().realizations);
    if (copied[to] >= part.schema().fields.size()) continue;
    const ResultsFile::Task task = part.read(from);
    if (task.measurements.size() > copied[to]) {
      table.write(to, to_record(task.measurements, table.schema()), part.seconds(from));
      copied[to] = task.measurements.size();
    } else if (task.state == TaskState::failed && copied[to] == 0) {
      table.write_failure(to, part.failure(from), part.seconds(from));
    }
  }
}

/// By their start, and each once.
std::vector<RunEntry> distinct_runs(std::vector<RunEntry> runs) {
  std::ranges::stable_sort(runs, {}, &RunEntry::started);
  const auto same = [](const RunEntry& a, const RunEntry& b) { return a.started == b.started; };
  runs.erase(std::unique(runs.begin(), runs.end(), same), runs.end());
  return runs;
}

/// The datasets that a run writes in place, but for its log. Records have checksums of their own.
std::vector<std::string> written_in_place(const store::Schema& schema) {
  std::vector<std::string> names{"status", "tasks"};
  for (const store::Field& field : schema.fields) names.push_back(field.name);
  return names;
}

}  // namespace

ResultsFile::ResultsFile(const std::filesystem::path& path) : path_(path) {
  const std::string name = path.string();
  if (!is_hdf5(path)) {
    throw InputError(name + " is not a blinksweep results file: it is empty, or not HDF5");
  }
  try {
    file_ = std::make_unique<store::File>(path, store::File::Access::read);
    require_our_format(*file_, name);
    read_unless_newer(*file_, name, [&] {
      store::require_no_damage(store::damaged_items(*file_));
      header_ = read_header(*file_);
      table_ = std::make_unique<store::RecordTable>(*file_, schema_of(header_.design, *file_));
    });
    statuses_ = table_->statuses();
    seconds_ = table_->seconds();
    const RunLog log(*file_);
    runs_ = log.entries();
    run_log_full_ = log.full();
  } catch (const SystemError& error) {
    throw damaged_file(name, error);
  }
}

ResultsFile::Task ResultsFile::read(std::size_t task) const {
  if (statuses_[task] == Status::pending) return {TaskState::pending, {}};
  if (statuses_[task] == Status::failed) return {TaskState::failed, {}};
  const auto record = statuses_[task] == Status::done ? table_->read(task) : std::nullopt;
  if (!record) return {TaskState::damaged, {}};
  return {TaskState::done,
          from_record(*record, table_->schema(), design().parameters(design().point_of(task)))};
}

ResultsBuilder::ResultsBuilder(const std::filesystem::path& path, const Header& header)
    : design_(header.design),
      staged_(path, results_file_bytes(header)),
      file_(staged_.path(), store::File::Access::create),
      copied_(design_.tasks()) {
  const store::Schema schema = schema_of(design_);
  store::RecordTable::create(file_, schema);
  write_header(file_, header);
  store::write_item_checksums(file_, written_in_place(schema));
  table_.emplace(file_, schema);
}

void ResultsBuilder::copy(const ResultsFile& part) {
  copy_tasks(part, design_, *table_, copied_);
  runs_.insert(runs_.end(), part.runs().begin(), part.runs().end());
}

void ResultsBuilder::commit() {
  table_->commit([] {});  // the whole file is synced before its rename
  table_.reset();
  RunLog::create(file_, distinct_runs(std::move(runs_)));
  file_.close();
  staged_.commit();
}

void build_results_file(const std::filesystem::path& path, const Header& header,
                        std::span<const ResultsFile* const> parts) {
  ResultsBuilder builder(path, header);
  for (const ResultsFile* part : parts) builder.copy(*part);
  builder.commit();
}

double results_file_bytes(const Header& header) {
  std::size_t bytes = header.design.points() * sizeof(std::int64_t);  // `member`
  for (const design::SweepSource& source : header.sources) bytes += source.bytes();
  for (const design::Axis& axis : header.design.axes) {
    const bool text = axis.parameter.is_choice();
    bytes += header.design.points() * (text ? 64 : 16);
  }
  const store::Schema schema = schema_of(header.design);
  bytes += header.design.points() * store::element_count(schema.shape_of({"phase", {"trial"}}));
  return schema.bytes() + static_cast<double>(bytes);
}

}  // namespace blinksweep::results
