#pragma once

#include <filesystem>
#include <string>
#include <vector>

#include "blinksweep/results/header.hpp"
#include "blinksweep/run/run.hpp"
#include "blinksweep/store/writer_lock.hpp"

namespace blinksweep::run {

/// The file that a run or a fit creates or continues. It is locked for as long as this lives.
class OutputFile {
 public:
  /// Also clears away what a killed writer left beside it. The request must outlive it.
  explicit OutputFile(const RunRequest& request);

  [[nodiscard]] const std::filesystem::path& path() const { return path_; }
  [[nodiscard]] bool exists() const { return std::filesystem::exists(path_); }

  /// Throws InputError if another model wrote the file, or if the sweep has `differences` from it.
  /// `relation` joins the two in the message, as in "is another fit than that in".
  void require_same_work(const results::Header& held, const std::vector<std::string>& differences,
                         const char* relation) const;
  /// `what` counts the rows that failed their checksum, and `list` may name them.
  void warn_of_damage(const std::string& what, const std::string& list = "") const;

 private:
  const RunRequest& request_;
  std::filesystem::path path_;
  store::WriterLock lock_;
};

}  // namespace blinksweep::run
