#include "cli/plot_process.hpp"

#include <fcntl.h>
#include <fmt/format.h>
#include <spawn.h>
#include <sys/wait.h>
#include <unistd.h>

#include <array>
#include <cerrno>
#include <cstdio>
#include <cstring>
#include <filesystem>
#include <memory>

#include "blinksweep/support/environment.hpp"
#include "blinksweep/support/errors.hpp"
#include "cli/command.hpp"

namespace blinksweep::cli {
namespace {

namespace fs = std::filesystem;

struct CloseFile {
  void operator()(std::FILE* file) const { std::fclose(file); }
};
using Scratch = std::unique_ptr<std::FILE, CloseFile>;

/// A file with no name, so that nothing is left behind.
Scratch scratch_file(const std::string& content = "") {
  Scratch file(std::tmpfile());
  if (!file || std::fwrite(content.data(), 1, content.size(), file.get()) != content.size() ||
      std::fflush(file.get()) != 0 || lseek(fileno(file.get()), 0, SEEK_SET) != 0) {
    throw SystemError(fmt::format("cannot write a temporary file: {}", std::strerror(errno)));
  }
  return file;
}

/// -1 if the program did not start, or was killed. With an `output`, its messages are dropped.
int exit_status_of(std::vector<std::string> words, std::FILE* input, std::FILE* output) {
  std::vector<char*> pointers;
  pointers.reserve(words.size() + 1);
  for (std::string& word : words) pointers.push_back(word.data());
  pointers.push_back(nullptr);

  posix_spawn_file_actions_t actions;
  posix_spawn_file_actions_init(&actions);
  if (input != nullptr) posix_spawn_file_actions_adddup2(&actions, fileno(input), STDIN_FILENO);
  if (output != nullptr) {
    posix_spawn_file_actions_adddup2(&actions, fileno(output), STDOUT_FILENO);
    posix_spawn_file_actions_addopen(&actions, STDERR_FILENO, "/dev/null", O_WRONLY, 0);
  }
  pid_t child = 0;
  const int error = posix_spawnp(&child, pointers[0], &actions, nullptr, pointers.data(), environ);
  posix_spawn_file_actions_destroy(&actions);
  int status = 0;
  return error == 0 && waitpid(child, &status, 0) == child && WIFEXITED(status)
             ? WEXITSTATUS(status)
             : -1;
}

std::string first_line(std::FILE* file) {
  std::array<char, 300> start{};
  if (pread(fileno(file), start.data(), start.size() - 1, 0) <= 0) return "";
  const std::string text = start.data();
  return text.substr(0, text.find('\n'));
}

/// Relative to the program, so that a build folder or an installed prefix can be moved.
fs::path find_drawing_code() {
  const fs::path folder = fs::read_symlink("/proc/self/exe").parent_path();
  for (const fs::path& data : {folder / "share/blinksweep", folder / BLINKSWEEP_DATA_FROM_BIN}) {
    if (fs::exists(data / "analysis/draw.py")) return data / "analysis";
  }
  throw SystemError(
      fmt::format("the drawing code is missing from {}; use 'cmake --install' rather than copying "
                  "the program alone",
                  (folder / BLINKSWEEP_DATA_FROM_BIN).lexically_normal().string()));
}

}  // namespace

PlotProcess::PlotProcess(bool with_trace) : folder_(find_drawing_code()) {
  const std::string chosen = environment_variable("BLINKSWEEP_PYTHON");
  // PATH has a loaded module or an active environment, but that may lack the system's packages.
  const auto candidates = chosen.empty() ? std::vector<std::string>{"python3", "/usr/bin/python3"}
                                         : std::vector{chosen};
  std::string faults;
  for (const std::string& python : candidates) {
    std::vector<std::string> check{python, "-B", folder_ + "/check_python.py"};
    if (with_trace) check.emplace_back("h5py");
    const Scratch answer = scratch_file();
    if (exit_status_of(check, nullptr, answer.get()) == 0) {
      python_ = python;
      return;
    }
    const std::string fault = first_line(answer.get());
    faults += fmt::format("  {} {}\n", python, fault.empty() ? "is missing, or failed" : fault);
  }
  throw SystemError(fmt::format(
      "plot needs Python 3.9 or later with matplotlib 3.5 or later, numpy and Jinja2 (and h5py for "
      "--trace), but\n{}Load or install them (on Debian: python3-matplotlib, python3-jinja2 and "
      "python3-h5py), or set BLINKSWEEP_PYTHON to an interpreter that has them. The other commands "
      "need no Python",
      faults));
}

void PlotProcess::draw(const std::string& summary_json,
                       const std::vector<std::string>& flags) const {
  std::vector<std::string> command{python_, "-B", folder_ + "/draw.py"};
  command.insert(command.end(), flags.begin(), flags.end());
  const int status = exit_status_of(command, scratch_file(summary_json).get(), nullptr);
  if (status == bad_input) throw InputError("no figure was drawn");
  if (status != 0) throw SystemError("drawing the figures failed");
}

}  // namespace blinksweep::cli
