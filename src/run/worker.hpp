#pragma once

#include <cstddef>
#include <filesystem>
#include <memory>
#include <string>

#include "blinksweep/results/run_log.hpp"
#include "blinksweep/run/run.hpp"
#include "blinksweep/store/disk.hpp"
#include "blinksweep/store/record_table.hpp"
#include "run/file_access.hpp"

namespace blinksweep::run {

/// One rank's side of the shared file: it runs jobs, and writes their records.
class Worker {
 public:
  /// Opens the file alone first. A rank that cannot see it then fails where all can hear of it,
  /// rather than inside HDF5's collective open. `run_started` identifies this run in its log.
  Worker(const RunRequest& request, int threads, double run_started);

  [[nodiscard]] const design::Design& design() const { return design_; }

  void open_together(FileAccess& access);
  /// Also throws any failure to write that run() had no chance to return.
  void close_together();

  engine::JobResult run(engine::Job job, const engine::KeepGoing& keep_going);
  /// Marks the tasks that have been written.
  void commit();
  void log(std::size_t row, const results::RunEntry& entry) const {
    results::RunLog(*file_).write(row, entry);
  }

 private:
  void write(std::size_t task, const TaskEnd& end, engine::JobResult& result);
  void commit_if_due();
  void guard_write(const std::function<void()>& write);

  const RunRequest& request_;
  int threads_;
  std::filesystem::path path_;
  design::Design design_;
  std::unique_ptr<store::Descriptor> descriptor_;
  std::unique_ptr<store::File> file_;
  std::unique_ptr<store::RecordTable> table_;
  Stopwatch since_commit_;
  bool uncommitted_ = false;
  std::string write_failure_;
};

}  // namespace blinksweep::run
