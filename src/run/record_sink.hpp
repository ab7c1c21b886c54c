#pragma once

#include <cstddef>
#include <memory>
#include <optional>
#include <string>
#include <vector>

#include "blinksweep/results/run_log.hpp"
#include "blinksweep/run/executor.hpp"
#include "blinksweep/store/disk.hpp"
#include "blinksweep/store/record_table.hpp"
#include "run/file_access.hpp"

namespace blinksweep::run {

/// One rank's side of the shared results file: it writes the records of its own tasks.
class RecordSink final : public TaskSink {
 public:
  /// Opens the file alone first. A rank that cannot see it then fails where all can hear of it,
  /// rather than inside HDF5's collective open. `run_started` identifies this run in its log.
  RecordSink(const RunRequest& request, double run_started);

  [[nodiscard]] const design::Design& design() const { return design_; }

  void open_together(FileAccess& access);
  void close_together();
  void log(std::size_t row, const results::RunEntry& entry) const {
    results::RunLog(*file_).write(row, entry);
  }

  std::optional<std::vector<double>> take(std::size_t task, const TaskEnd& end) override;
  void receive(std::size_t task, const std::vector<double>& numbers,
               const std::string& failure) override;
  void commit() override;
  /// The next run tries a failed task again.
  [[nodiscard]] bool records_errors() const override { return true; }

 private:
  const RunRequest& request_;
  design::Design design_;
  std::unique_ptr<store::Descriptor> descriptor_;
  std::unique_ptr<store::File> file_;
  std::unique_ptr<store::RecordTable> table_;
};

}  // namespace blinksweep::run
