#include <fmt/format.h>
#include <unistd.h>

#include <filesystem>
#include <iostream>
#include <vector>

#include "blinksweep/fit/file/fit_file.hpp"
#include "blinksweep/fit/report/report.hpp"
#include "blinksweep/results/trace_file.hpp"
#include "blinksweep/store/disk.hpp"
#include "blinksweep/summary/summary.hpp"
#include "blinksweep/support/errors.hpp"
#include "cli/console.hpp"
#include "cli/flag_values.hpp"
#include "cli/plot_process.hpp"
#include "cli/summary_design.hpp"

namespace blinksweep::cli {
namespace {

namespace fs = std::filesystem;

std::vector<std::string> common_flags(const Arguments& arguments, std::size_t points) {
  std::vector<std::string> flags{"--results=" + arguments.operands[0],
                                 "--output=" + arguments.text("output")};
  for (const std::string& text : arguments.overrides()) flags.push_back("--set=" + text);
  for (const char* flag : {"x", "y"}) {
    if (arguments.has(flag)) flags.push_back(fmt::format("--{}={}", flag, arguments.text(flag)));
  }
  if (arguments.has("point")) {
    flags.push_back(
        fmt::format("--point={}", parse_count("--point", arguments.text("point"), 0, points - 1)));
  }
  return flags;
}

/// Drawing replaces or renames the figures, the report and the summary that the folder holds.
void require_inputs_kept(const Arguments& arguments) {
  std::vector<fs::path> inputs{arguments.operands[0]};
  if (arguments.has("trace")) inputs.emplace_back(arguments.text("trace"));
  const fs::path folder = arguments.text("output");
  std::error_code error;  // make_folder() reports it
  if (!fs::is_directory(folder, error)) return store::require_no_overwrite(folder, inputs);
  for (const fs::path& file : fs::directory_iterator(folder, error)) {
    if (file.extension() == ".png" || file.extension() == ".pdf" ||
        file.filename() == "report.html" || file.filename() == "summary-detail.json")
      store::require_no_overwrite(file, inputs);
  }
}

void make_folder(const fs::path& folder) {
  std::error_code error;
  fs::create_directories(folder, error);
  if (error || access(folder.c_str(), W_OK) != 0) {
    throw InputError(fmt::format("cannot write to the folder {}: {}", folder.string(),
                                 error ? error.message() : "it is not writable"));
  }
}

void warn_of(const std::vector<std::string>& warnings, const Arguments& arguments) {
  if (arguments.has("no-warnings")) return;
  for (const std::string& warning : warnings) warn(warning);
}

/// Each returns the name of its main figure.
const char* plot_sweep(const Arguments& arguments) {
  const results::ResultsFile results(arguments.operands[0]);
  const design::Design design = summary_design(results, arguments);
  const measures::MeasurePair pair = pair_from(arguments);
  std::vector<std::string> flags = common_flags(arguments, design.points());
  if (arguments.has("trace")) {
    const std::string& trace = arguments.text("trace");
    flags.push_back("--trace=" + trace);
    flags.push_back(fmt::format("--trace-point={}", results::traced_point(trace, results)));
  }
  const PlotProcess process(arguments.has("trace"));
  make_folder(arguments.text("output"));
  const summary::Summary summary = summary::summarise(results, design, summary::Detail::with, pair);
  warn_of(summary.warnings, arguments);
  process.draw(summary::summary_json(summary), flags);
  if (!summary.sensitivities.empty()) return "sensitivity.png";
  const summary::PooledCurve& first = summary.claim.along.front();
  return first.along.empty() && first.members > 1 ? "across.png" : "correlation.png";
}

const char* plot_fit(const Arguments& arguments) {
  refuse_for_a_fit(arguments, {"set", "trace", "x", "y"});
  const fit::FitState state = fit::FitFile(arguments.operands[0]).state;
  const std::vector<std::string> flags = common_flags(arguments, state.points.size());
  const PlotProcess process(false);
  make_folder(arguments.text("output"));
  warn_of(fit::warnings_of(state), arguments);
  process.draw(design::json_text(fit::report_json(state, true), -1), flags);
  return "targets.png";
}

ExitStatus plot(const Arguments& arguments) {
  const fs::path folder = arguments.text("output");
  require_inputs_kept(arguments);
  const char* figure =
      fit::FitFile::is_one(arguments.operands[0]) ? plot_fit(arguments) : plot_sweep(arguments);
  std::cout << (folder / figure).string() << '\n' << (folder / "report.html").string() << '\n';
  return success;
}

}  // namespace

Command plot_command() {
  return {"plot",
          "RESULTS.h5 -o DIR",
          Command::Operands::one,
          "Draws correlation.png, the paper's other figures, and report.html.\nFor a sample it "
          "also draws which parameters matter; for a fit, its convergence and its targets.",
          "blinksweep plot results.h5 -o figures --trace trace.h5",
          [](auto add) {
            add("output,o", text_value("DIR")->required(),
                "the folder to write; it is created if need be");
            add("set", overrides_value(), summary_overrides_help);
            declare_pair_options(add);
            add("trace", text_value("TRACE.h5"), "also draw this trace's rasters and weights");
            add("point", text_value("I"),
                "the point that the single-point figures show; by default the trace's, or the "
                "nearest to the preset");
            add("no-warnings", "leave the summary's warnings to the report");
          },
          plot};
}

}  // namespace blinksweep::cli
