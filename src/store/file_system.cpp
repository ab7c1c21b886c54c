#include "blinksweep/store/file_system.hpp"

#include <fcntl.h>
#include <fmt/format.h>
#include <linux/magic.h>
#include <sys/vfs.h>

#include <cerrno>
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
