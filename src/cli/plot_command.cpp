#include <fmt/format.h>
#include <unistd.h>

#include <filesystem>
#include <iostream>

#include "blinksweep/results/trace_file.hpp"
#include "blinksweep/summary/summary.hpp"
#include "blinksweep/support/errors.hpp"
#include "cli/console.hpp"
#include "cli/drawer.hpp"
#include "cli/flag_values.hpp"
#include "cli/summary_design.hpp"

namespace blinksweep::cli {
namespace {

namespace fs = std::filesystem;

ExitStatus plot(const Arguments& arguments) {
  const results::ResultsFile results(arguments.operands[0]);
  const design::Design design = summary_design(results, arguments);
  const fs::path folder = arguments.text("output");
  std::vector<std::string> flags{"--results=" + arguments.operands[0],
                                 "--output=" + folder.string()};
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
  const Drawer drawer(arguments.has("trace"));

  std::error_code error;
  fs::create_directories(folder, error);
  if (error || access(folder.c_str(), W_OK) != 0) {
    throw InputError(fmt::format("cannot write to the folder {}: {}", folder.string(),
                                 error ? error.message() : "it is not writable"));
  }
  const summary::Summary summary = summary::summarise(results, design, summary::Detail::with);
  for (const std::string& warning : summary.warnings) warn(warning);
  if (!drawer.draw(summary::summary_json(summary), flags)) {
    throw SystemError("drawing the figures failed");
  }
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
