// Preloaded, this prints the name of each file that is synced, and a hash of its bytes.

#include <sys/syscall.h>
#include <unistd.h>

#include <cstdio>
#include <filesystem>
#include <fstream>
#include <functional>
#include <sstream>
#include <string>

// NOLINTNEXTLINE(readability-inconsistent-declaration-parameter-name)
extern "C" int fdatasync(int descriptor) {
  const auto path = std::filesystem::read_symlink("/proc/self/fd/" + std::to_string(descriptor));
  if (std::filesystem::is_regular_file(path)) {
    std::ostringstream bytes;
    bytes << std::ifstream(path).rdbuf();
    std::fprintf(stderr, "synced %s %zx\n", path.filename().c_str(),
                 std::hash<std::string>()(bytes.str()));
  }
  return static_cast<int>(syscall(SYS_fdatasync, descriptor));
}
