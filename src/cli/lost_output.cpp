#include "cli/lost_output.hpp"

#include <fcntl.h>
#include <fmt/format.h>
#include <poll.h>
#include <unistd.h>

#include <cerrno>
#include <filesystem>
#include <fstream>
#include <string>

#include "blinksweep/engine/launch.hpp"

namespace blinksweep::cli {
namespace {

/// The mpirun among this process's ancestors; 0 if there is none, as on its other nodes.
int find_mpirun() {
  if (engine::launch().launcher != engine::Launcher::mpirun) return 0;
  for (int process = getppid(); process > 0;) {
    std::ifstream status(fmt::format("/proc/{}/status", process));
    std::string word;
    status >> word >> word;  // the first line is "Name: NAME"
    for (const char* name : {"mpirun", "mpiexec", "orterun", "prte"}) {
      if (word.starts_with(name)) return process;
    }
    while (word != "PPid:" && status >> word) {
    }
    if (!(status >> process)) break;
  }
  return 0;
}

bool is_closed_pipe(const std::string& path) {
  std::error_code error;
  if (!std::filesystem::is_fifo(path, error)) return false;
  const int pipe = open(path.c_str(), O_WRONLY | O_NONBLOCK | O_CLOEXEC);
  if (pipe < 0) return errno == ENXIO;
  const bool gone = reader_gone(pipe);
  close(pipe);
  return gone;
}

}  // namespace

bool reader_gone(int descriptor) {
  pollfd state{descriptor, POLLOUT, 0};
  return poll(&state, 1, 0) == 1 && (state.revents & (POLLERR | POLLHUP)) != 0;
}

void spare_mpirun_lost_output() {
  static const int mpirun = find_mpirun();
  if (mpirun == 0) return;
  for (const int descriptor : {STDOUT_FILENO, STDERR_FILENO}) {
    std::error_code error;
    const bool to_file =
        std::filesystem::is_regular_file(fmt::format("/proc/self/fd/{}", descriptor), error);
    if (to_file || !is_closed_pipe(fmt::format("/proc/{}/fd/{}", mpirun, descriptor))) continue;
    const int nowhere = open("/dev/null", O_WRONLY | O_CLOEXEC);
    if (nowhere < 0) return;
    dup2(nowhere, descriptor);
    close(nowhere);
  }
}

}  // namespace blinksweep::cli
