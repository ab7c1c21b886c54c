#pragma once

#include <filesystem>
#include <string>

#include "blinksweep/store/disk.hpp"

namespace blinksweep::store {

bool is_on_nfs(const std::filesystem::path& folder);

/// The mount option, such as Lustre's "localflock", under which a lock on this file succeeds but
/// other nodes do not see it. Empty if there is none.
std::string local_lock_option(const std::filesystem::path& file);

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
