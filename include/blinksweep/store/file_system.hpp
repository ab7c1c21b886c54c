#pragma once

#include <filesystem>

#include "blinksweep/store/disk.hpp"

namespace blinksweep::store {

bool is_on_nfs(const std::filesystem::path& folder);

/// Whether anyone holds the kind of read lock that would make a write lock wait. On NFS, HDF5's
/// own lock on a file that it reads is of that kind.
bool has_read_lock(const Descriptor& file);

/// A name for a file with no colon in it: ROMIO takes all before a colon for a driver's name.
/// Where the file's own has one, this is a link in a temporary folder.
class ColonFreeName {
 public:
  explicit ColonFreeName(const std::filesystem::path& file);
  ColonFreeName(const ColonFreeName&) = delete;
  ColonFreeName& operator=(const ColonFreeName&) = delete;
  ~ColonFreeName();

  [[nodiscard]] const std::filesystem::path& path() const { return path_; }

 private:
  std::filesystem::path path_;
  std::filesystem::path folder_;
};

}  // namespace blinksweep::store
