#pragma once

#include <cstddef>
#include <filesystem>
#include <memory>
#include <optional>
#include <span>
#include <string>
#include <vector>

#include "blinksweep/measures/measure.hpp"
#include "blinksweep/results/header.hpp"
#include "blinksweep/results/run_log.hpp"
#include "blinksweep/store/disk.hpp"
#include "blinksweep/store/record_table.hpp"

namespace blinksweep::results {

enum class TaskState { pending, done, failed, damaged };

/// A results file, open for reading. Its tasks have the status that they had on opening, so it
/// reads the same throughout even while a run writes it.
class ResultsFile {
 public:
  /// Throws InputError if the file is unreadable, not ours, damaged or from a newer release.
  explicit ResultsFile(const std::filesystem::path& path);

  [[nodiscard]] const std::filesystem::path& path() const { return path_; }
  [[nodiscard]] const Header& header() const { return header_; }
  [[nodiscard]] const design::Design& design() const { return header_.design; }
  /// Its own, which lacks the datasets that are newer than the file.
  [[nodiscard]] const store::Schema& schema() const { return table_->schema(); }
  [[nodiscard]] const std::vector<RunEntry>& runs() const { return runs_; }
  [[nodiscard]] bool run_log_full() const { return run_log_full_; }

  struct Task {
    TaskState state = TaskState::pending;
    measures::Measurements measurements;  // if it is done
  };
  /// Checks the record against its checksum.
  [[nodiscard]] Task read(std::size_t task) const;
  [[nodiscard]] std::string failure(std::size_t task) const { return table_->failure(task); }
  [[nodiscard]] double seconds(std::size_t task) const { return seconds_[task]; }

 private:
  std::filesystem::path path_;
  std::unique_ptr<store::File> file_;
  Header header_;
  std::unique_ptr<store::RecordTable> table_;
  std::vector<store::Status> statuses_;
  std::vector<double> seconds_;
  std::vector<RunEntry> runs_;
  bool run_log_full_ = false;
};

/// Builds a results file beside its path, from parts that need be open only one at a time.
class ResultsBuilder {
 public:
  /// The caller holds the lock, and keeps the header alive.
  ResultsBuilder(const std::filesystem::path& path, const Header& header);

  /// Copies in every sound record and failure. Throws Interrupted on a stop signal.
  void copy(const ResultsFile& part);
  /// Renames the file over the path.
  void commit();

 private:
  const design::Design& design_;
  store::StagedFile staged_;
  store::File file_;
  std::optional<store::RecordTable> table_;
  std::vector<std::size_t> copied_;  // by task: how many datasets it has so far
  std::vector<RunEntry> runs_;
};

/// All of a ResultsBuilder's steps, for parts that are already open.
void build_results_file(const std::filesystem::path& path, const Header& header,
                        std::span<const ResultsFile* const> parts);

double results_file_bytes(const Header& header);

}  // namespace blinksweep::results
