// Preloaded, this makes the file that MOUNT_TABLE names stand for the process's list of mounts.

#include <mntent.h>

#include <cstdio>
#include <cstdlib>
#include <cstring>

// NOLINTNEXTLINE(readability-inconsistent-declaration-parameter-name)
extern "C" std::FILE* setmntent(const char* path, const char* mode) noexcept {
  const char* const table = std::getenv("MOUNT_TABLE");
  const bool replaced = table != nullptr && std::strcmp(path, "/proc/self/mounts") == 0;
  return std::fopen(replaced ? table : path, mode);
}
