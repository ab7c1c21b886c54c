// Preloaded, this makes every folder look and lock as one on NFS does. With NFS_NOLOCK set it is a
// `nolock` mount: locks succeed, but SLURM's other nodes do not see those of the first.

#include <fcntl.h>
#include <linux/magic.h>
#include <sys/file.h>
#include <sys/syscall.h>
#include <sys/vfs.h>
#include <unistd.h>

#include <cstdarg>
#include <cstdlib>

// NOLINTBEGIN(readability-inconsistent-declaration-parameter-name)
extern "C" int statfs(const char* path, struct statfs* facts) noexcept {
  const auto result = syscall(SYS_statfs, path, facts);
  if (result == 0) facts->f_type = NFS_SUPER_MAGIC;
  return static_cast<int>(result);
}

// NFS turns flock() into a lock on all of the file's bytes.
extern "C" int flock(int descriptor, int operation) noexcept {
  struct flock range {};
  range.l_type = F_UNLCK;
  if ((operation & LOCK_SH) != 0) range.l_type = F_RDLCK;
  if ((operation & LOCK_EX) != 0) range.l_type = F_WRLCK;
  const int command = (operation & LOCK_NB) != 0 ? F_OFD_SETLK : F_OFD_SETLKW;
  return static_cast<int>(syscall(SYS_fcntl, descriptor, command, &range));
}

extern "C" int fcntl(int descriptor, int command, ...) {
  va_list rest;
  va_start(rest, command);
  void* const argument = va_arg(rest, void*);
  va_end(rest);
  const char* const node = std::getenv("SLURM_NODEID");
  if (command == F_OFD_GETLK && std::getenv("NFS_NOLOCK") != nullptr && node != nullptr &&
      node[0] != '0') {
    static_cast<struct flock*>(argument)->l_type = F_UNLCK;
    return 0;
  }
  return static_cast<int>(syscall(SYS_fcntl, descriptor, command, argument));
}
// NOLINTEND(readability-inconsistent-declaration-parameter-name)
