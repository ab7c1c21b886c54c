#include "blinksweep/store/file_system.hpp"

#include <fcntl.h>
#include <fmt/format.h>
#include <linux/magic.h>
#include <mntent.h>
#include <sys/vfs.h>

#include <algorithm>
#include <cerrno>
#include <cstdio>
#include <cstdlib>
#include <cstring>
#include <string>

#include "blinksweep/support/environment.hpp"
#include "blinksweep/support/errors.hpp"

namespace blinksweep::store {
namespace fs = std::filesystem;
namespace {

bool has_colon(const std::string& name) { return name.find(':') != std::string::npos; }

}  // namespace

bool is_on_nfs(const fs::path& folder) {
  struct statfs facts {};
  return statfs(folder.c_str(), &facts) == 0 && facts.f_type == NFS_SUPER_MAGIC;
}

std::string local_lock_option(const fs::path& file) {
  std::error_code unknown;
  const fs::path path = fs::weakly_canonical(fs::absolute(file, unknown), unknown);
  std::FILE* const mounts = setmntent("/proc/self/mounts", "r");
  if (mounts == nullptr) return "";
  std::string found;
  std::size_t longest = 0;
  while (const mntent* const mount = getmntent(mounts)) {
    // The deepest mount above the file counts, and the last of those on one folder.
    const fs::path folder = mount->mnt_dir;
    const bool above = std::ranges::mismatch(folder, path).in1 == folder.end();
    if (!above || folder.native().size() < longest) continue;
    longest = folder.native().size();
    found.clear();
    // Lustre's, then those of NFS, which lists `nolock` as the first of its two, then SMB's.
    for (const char* option : {"localflock", "local_lock=all", "local_lock=posix", "nobrl"}) {
      if (hasmntopt(mount, option) != nullptr) found = option;
    }
  }
  endmntent(mounts);
  return found;
}

bool has_read_lock(const Descriptor& file) {
  struct flock range {};
  range.l_type = F_WRLCK;
  range.l_whence = SEEK_SET;
  return fcntl(file.number(), F_OFD_GETLK, &range) == 0 && range.l_type == F_RDLCK;
}

ColonFreeName::ColonFreeName(const fs::path& file) : path_(file) {
  if (!has_colon(file)) return;
  for (const std::string& parent : {environment_variable("TMPDIR"), std::string("/tmp")}) {
    std::string folder = parent + "/blinksweep-XXXXXX";
    if (parent.empty() || has_colon(parent) || mkdtemp(folder.data()) == nullptr) continue;
    folder_ = folder;
    path_ = folder_ / "results.h5";
    fs::create_symlink(fs::absolute(file), path_);
    return;
  }
  throw SystemError(
      fmt::format("MPI-IO cannot open {}, for the colon in its path, and /tmp takes no link to it "
                  "({}); set TMPDIR, or choose a path with no colon",
                  file.string(), std::strerror(errno)));
}

ColonFreeName::~ColonFreeName() {
  std::error_code ignored;
  if (!folder_.empty()) fs::remove_all(folder_, ignored);
}

}  // namespace blinksweep::store
