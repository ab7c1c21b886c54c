#pragma once

#include <filesystem>
#include <memory>
#include <optional>

#include "blinksweep/engine/mpi_world.hpp"
#include "blinksweep/run/run.hpp"
#include "blinksweep/store/file_system.hpp"
#include "blinksweep/store/hdf5.hpp"
#include "run/reader_watch.hpp"

namespace blinksweep::run {

/// How the ranks write one file, given the file system that it lies on.
class FileAccess {
 public:
  /// All ranks call it together, before anything is written. Throws InputError on all if their
  /// nodes would write over each other.
  FileAccess(const engine::MpiWorld& world, const RunRequest& request);

  /// All ranks call it together. This object must outlive the file.
  [[nodiscard]] std::unique_ptr<store::File> open();

 private:
  const RunRequest& request_;
  bool first_rank_;
  std::filesystem::path path_;
  std::optional<store::ColonFreeName> mpi_name_;  // empty if MPI-IO is not used
  std::optional<ReaderWatch> watch_;
};

}  // namespace blinksweep::run
