#include <fcntl.h>
#include <fmt/format.h>
#include <spawn.h>
#include <sys/wait.h>
#include <unistd.h>

#include <filesystem>
#include <fstream>
#include <iostream>

#include "blinksweep/results/trace_file.hpp"
#include "blinksweep/summary/summary.hpp"
#include "blinksweep/support/environment.hpp"
#include "blinksweep/support/errors.hpp"
#include "blinksweep/support/text.hpp"
#include "cli/console.hpp"
#include "cli/flag_values.hpp"
#include "cli/summary_design.hpp"

namespace blinksweep::cli {
namespace {

namespace fs = std::filesystem;

/// Whether the program started and exited with 0.
bool succeeds(std::vector<std::string> words, bool silent) {
  std::vector<char*> pointers;
  pointers.reserve(words.size() + 1);
  for (std::string& word : words) pointers.push_back(word.data());
  pointers.push_back(nullptr);

  posix_spawn_file_actions_t actions;
  posix_spawn_file_actions_init(&actions);
  if (silent) posix_spawn_file_actions_addopen(&actions, STDERR_FILENO, "/dev/null", O_WRONLY, 0);
  pid_t child = 0;
  const int error = posix_spawnp(&child, pointers[0], &actions, nullptr, pointers.data(), environ);
  posix_spawn_file_actions_destroy(&actions);
  int status = 0;
  return error == 0 && waitpid(child, &status, 0) == child && status == 0;
}

/// The first interpreter that has the packages: the one on PATH often lacks the system's.
std::string find_python(bool with_trace) {
  const std::string chosen = environment_variable("BLINKSWEEP_PYTHON");
  const auto candidates = chosen.empty() ? std::vector<std::string>{"/usr/bin/python3", "python3"}
                                         : std::vector{chosen};
  const std::string check =
      fmt::format("import sys, numpy, matplotlib, jinja2{}; sys.exit(sys.version_info < (3, 9))",
                  with_trace ? ", h5py" : "");
  for (const std::string& python : candidates) {
    if (succeeds({python, "-c", check}, true)) return python;
  }
  throw SystemError(
      fmt::format("plot needs Python 3.9 or later with matplotlib, numpy and Jinja2 (and h5py for "
                  "--trace), and found "
                  "none in {}. Install python3-matplotlib, python3-jinja2 and python3-h5py, or set "
                  "BLINKSWEEP_PYTHON to an "
                  "interpreter that has them. The other commands need no Python",
                  join(candidates, " or ")));
}

/// Relative to the program, so that a build folder or an installed prefix can be moved.
fs::path find_drawing_code() {
  const fs::path folder = fs::read_symlink("/proc/self/exe").parent_path();
  for (const fs::path& data : {folder / "share/blinksweep", folder / BLINKSWEEP_DATA_FROM_BIN}) {
    if (fs::exists(data / "analysis/draw.py")) return data / "analysis/draw.py";
  }
  throw SystemError(
      fmt::format("the drawing code is missing from {}; use 'cmake --install' rather than copying "
                  "the program alone",
                  (folder / BLINKSWEEP_DATA_FROM_BIN).lexically_normal().string()));
}

ExitStatus plot(const Arguments& arguments) {
  const results::ResultsFile results(arguments.operands[0]);
  const design::Design design = summary_design(results, arguments);
  const fs::path folder = arguments.text("output");
  const fs::path summary_path = folder / "summary-detail.json";
  std::vector<std::string> flags{"--results=" + arguments.operands[0]};
  for (const std::string& text : arguments.overrides()) flags.push_back("--set=" + text);
  if (arguments.has("point")) {
    const std::size_t last = results.design().points() - 1;
    flags.push_back(
        fmt::format("--point={}", parse_count("--point", arguments.text("point"), 0, last)));
  }
  if (arguments.has("trace")) {
    const std::string& trace = arguments.text("trace");
    flags.push_back("--trace=" + trace);
    flags.push_back(fmt::format("--trace-point={}", results::traced_point(trace, results)));
  }
  std::vector<std::string> command{
      find_python(arguments.has("trace")), "-B", find_drawing_code().string(),
      "--summary=" + summary_path.string(), "--output=" + folder.string()};
  command.insert(command.end(), flags.begin(), flags.end());

  std::error_code error;
  fs::create_directories(folder, error);
  if (error || access(folder.c_str(), W_OK) != 0) {
    throw InputError(fmt::format("cannot write to the folder {}: {}", folder.string(),
                                 error ? error.message() : "it is not writable"));
  }
  const summary::Summary summary = summary::summarise(results, design, summary::Detail::with);
  if (!(std::ofstream(summary_path) << summary::summary_json(summary) << std::flush)) {
    throw SystemError("cannot write " + summary_path.string() + "; check the disk");
  }
  for (const std::string& warning : summary.warnings) warn(warning);
  if (!succeeds(command, false)) throw SystemError("drawing the figures failed");
  std::cout << (folder / "correlation.png").string() << '\n'
            << (folder / "report.html").string() << '\n';
  return success;
}

}  // namespace

Command plot_command() {
  return {"plot",
          "RESULTS.h5 -o DIR",
          Command::Operands::one,
          "Draws correlation.png, the paper's other figures, and report.html.",
          "blinksweep plot results.h5 -o figures --trace trace.h5",
          [](auto add) {
            add("output,o", text_value("DIR")->required(),
                "the folder to write; it is created if need be");
            add("set", overrides_value(), summary_overrides_help);
            add("trace", text_value("TRACE.h5"), "also draw this trace's rasters and weights");
            add("point", text_value("I"),
                "the point that the single-point figures show; by default the trace's, or the "
                "nearest to the preset");
          },
          plot};
}

}  // namespace blinksweep::cli
