#include <fmt/format.h>
#include <unistd.h>

#include <algorithm>
#include <filesystem>
#include <iostream>
#include <vector>

#include "blinksweep/fit/file/fit_file.hpp"
#include "blinksweep/fit/report/report.hpp"
#include "blinksweep/results/trace_file.hpp"
#include "blinksweep/store/disk.hpp"
#include "blinksweep/summary/summary.hpp"
#include "blinksweep/support/errors.hpp"
#include "blinksweep/support/lookup.hpp"
#include "blinksweep/support/text.hpp"
#include "cli/console.hpp"
#include "cli/flag_values.hpp"
#include "cli/plot_process.hpp"
#include "cli/summary_design.hpp"

namespace blinksweep::cli {
namespace {

namespace fs = std::filesystem;

std::vector<std::string> formats_from(const Arguments& arguments) {
  std::vector<std::string> formats;
  for (std::string format : split(arguments.text("formats"), ',')) {
    std::erase(format, ' ');
    add_if_new(formats, parse_choice("--formats", format, {"png", "pdf", "svg"}));
  }
  if (formats.empty()) throw InputError("--formats is empty; give a list such as png,svg");
  return formats;
}

std::vector<std::string> styles_from(const Arguments& arguments) {
  return arguments.has("style") ? arguments.flags["style"].as<std::vector<std::string>>()
                                : std::vector<std::string>();
}

std::string compared_points_flag(const Arguments& arguments, std::size_t points) {
  constexpr std::size_t most = 10;  // a column each
  std::vector<std::string> chosen;
  for (const std::size_t point :
       parse_counts("--points", arguments.text("points"), 0, points - 1)) {
    if (chosen.size() <= most) add_if_new(chosen, std::to_string(point));
  }
  if (chosen.size() < 2 || chosen.size() > most)
    throw InputError(
        fmt::format("--points compares 2 to {} points; to show one, use --point", most));
  return "--points=" + join(chosen, ",");
}

std::vector<std::string> common_flags(const Arguments& arguments, std::size_t points) {
  std::vector<std::string> flags{"--output=" + arguments.text("output"),
                                 "--formats=" + join(formats_from(arguments), ",")};
  for (const std::string& path : arguments.operands) flags.push_back("--results=" + path);
  for (const std::string& style : styles_from(arguments)) flags.push_back("--style=" + style);
  if (arguments.has("points")) flags.push_back(compared_points_flag(arguments, points));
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
  std::vector<fs::path> inputs(arguments.operands.begin(), arguments.operands.end());
  for (const std::string& style : styles_from(arguments)) {
    if (std::error_code unreadable; fs::is_regular_file(style, unreadable))
      inputs.emplace_back(style);
  }
  if (arguments.has("trace")) inputs.emplace_back(arguments.text("trace"));
  const fs::path folder = arguments.text("output");
  std::error_code error;  // make_folder() reports it
  if (!fs::is_directory(folder, error)) return store::require_no_overwrite(folder, inputs);
  for (const fs::path& file : fs::directory_iterator(folder, error)) {
    if (contains<std::string>({".png", ".pdf", ".svg", ".csv"}, file.extension().string()) ||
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

void warn_of(const std::vector<std::string>& warnings, const std::string& path,
             const Arguments& arguments) {
  if (arguments.has("no-warnings")) return;
  const std::string prefix = arguments.operands.size() > 1 ? path + ": " : "";
  for (const std::string& warning : warnings) warn(prefix + warning);
}

const char* main_figure_of(const summary::Summary& summary) {
  if (!summary.sensitivities.empty()) return "sensitivity";
  const summary::PooledCurve& first = summary.claim.along.front();
  return first.along.empty() && first.members > 1 ? "across" : "correlation";
}

std::size_t count_points(const std::vector<std::string>& paths) {
  constexpr std::size_t most_files = 12;
  if (paths.size() > most_files)
    throw InputError(fmt::format(
        "plot draws at most {} files together; 'blinksweep merge' joins the shards of a sweep",
        most_files));
  std::size_t points = 0;
  for (auto path = paths.begin(); path != paths.end(); ++path) {
    if (fit::FitFile::is_one(*path))
      throw InputError(*path +
                       " holds a fit, which cannot be drawn with other files; plot it alone");
    points += results::ResultsFile(*path).design().points();
    if (std::any_of(paths.begin(), path, [&](const std::string& earlier) {
          return store::is_same_file(earlier, *path);
        }))
      throw InputError(*path + " is given twice; remove one");
  }
  return points;
}

/// Each returns the name of its main figure.
const char* plot_sweeps(const Arguments& arguments) {
  const std::vector<std::string>& paths = arguments.operands;
  std::vector<std::string> flags = common_flags(arguments, count_points(paths));
  if (arguments.has("trace")) {
    const std::string& trace = arguments.text("trace");
    flags.push_back("--trace=" + trace);
    flags.push_back(fmt::format("--trace-point={}",
                                results::traced_point(trace, results::ResultsFile(paths[0]))));
  }
  const PlotProcess process(arguments.has("trace"));
  std::vector<std::string> documents;
  const char* figure = "correlation";
  for (const std::string& path : paths) {
    const summary::Summary summary =
        summary_of(results::ResultsFile(path), arguments, summary::Detail::with);
    warn_of(summary.warnings, path, arguments);
    documents.push_back(summary::summary_json(summary));
    documents.back().pop_back();  // its end of line
    if (paths.size() == 1) figure = main_figure_of(summary);
  }
  make_folder(arguments.text("output"));
  process.draw(paths.size() == 1 ? documents[0] + '\n' : '[' + join(documents, ",") + "]\n", flags);
  return figure;
}

const char* plot_fit(const Arguments& arguments) {
  refuse_for_a_fit(arguments, {"set", "trace", "x", "y", "points"});
  const fit::FitState state = fit::FitFile(arguments.operands[0]).state;
  const std::vector<std::string> flags = common_flags(arguments, state.points.size());
  const PlotProcess process(false);
  make_folder(arguments.text("output"));
  warn_of(fit::warnings_of(state), arguments.operands[0], arguments);
  process.draw(design::json_text(fit::report_json(state, true), -1), flags);
  return "targets";
}

ExitStatus plot(const Arguments& arguments) {
  const fs::path folder = arguments.text("output");
  require_inputs_kept(arguments);
  const bool of_fit = arguments.operands.size() == 1 && fit::FitFile::is_one(arguments.operands[0]);
  const char* figure = of_fit ? plot_fit(arguments) : plot_sweeps(arguments);
  std::cout << (folder / figure).string() << '.' << formats_from(arguments).front() << '\n'
            << (folder / "report.html").string() << '\n';
  return success;
}

}  // namespace

Command plot_command() {
  return {"plot",
          "RESULTS.h5... -o DIR",
          Command::Operands::several,
          "Draws correlation.png, the paper's other figures, and report.html.\nFor a sample it "
          "also draws which parameters matter; for a fit, its convergence and its "
          "targets.\nSeveral results files are drawn together, with their points numbered through.",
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
            add("points", text_value("LIST"),
                "the points that are compared side by side, such as 0,2,5");
            add("style", options::value<std::vector<std::string>>()->value_name("STYLE"),
                "paper, a .mplstyle file, or one of matplotlib's styles; may be repeated");
            add("formats", text_value("LIST")->default_value("png,pdf"),
                "of png, pdf and svg; each figure also gets a CSV file");
            add("no-warnings", "leave the summary's warnings to the report");
          },
          plot};
}

}  // namespace blinksweep::cli
