#pragma once

#include <filesystem>
#include <vector>

namespace blinksweep::store {

/// An open file, closed with this object.
class Descriptor {
 public:
  /// Throws SystemError.
  Descriptor(const std::filesystem::path& path, int flags);
  Descriptor(const Descriptor&) = delete;
  Descriptor& operator=(const Descriptor&) = delete;
  ~Descriptor();

  [[nodiscard]] int number() const { return number_; }

  /// Puts on disk what this node has written to the file, through any descriptor. Unlike H5Fflush
  /// and MPI_File_sync it is not collective.
  void sync() const;

 private:
  std::filesystem::path path_;
  int number_;
};

/// Where a file may be written, with links followed, so that all its names share one lock. Throws
/// InputError if its folder is missing or not writable, or the name is not a plain file's.
std::filesystem::path output_path(const std::filesystem::path& path);

/// Whether two names lead to one file, through any kind of link. The file need not exist yet.
bool is_same_file(const std::filesystem::path& first, const std::filesystem::path& second);

/// Throws InputError if writing `output` would destroy any of `needed`: the command's inputs, and
/// its other outputs. The temporary files beside `output` count too.
void require_no_overwrite(const std::filesystem::path& output,
                          const std::vector<std::filesystem::path>& needed);

/// The side file of a WriterLock.
std::filesystem::path lock_file_of(const std::filesystem::path& file);

/// Removes what a killed job may have left beside a file. The caller holds its lock.
void remove_leftovers(const std::filesystem::path& file);

/// A file that is built beside its destination and then renamed, so that a kill at any moment
/// leaves the old file or the new one. Unless committed, it is removed.
class StagedFile {
 public:
  /// Fails at once if `bytes` will not fit.
  StagedFile(std::filesystem::path destination, double bytes);
  StagedFile(const StagedFile&) = delete;
  StagedFile& operator=(const StagedFile&) = delete;
  ~StagedFile();

  [[nodiscard]] const std::filesystem::path& path() const { return path_; }
  void commit() const;

 private:
  std::filesystem::path destination_;
  std::filesystem::path path_;
};

}  // namespace blinksweep::store
