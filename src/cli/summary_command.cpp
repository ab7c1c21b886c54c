#include <iostream>

#include "blinksweep/fit/file/fit_file.hpp"
#include "blinksweep/fit/report/report.hpp"
#include "blinksweep/summary/summary.hpp"
#include "blinksweep/support/errors.hpp"
#include "cli/console.hpp"
#include "cli/flag_values.hpp"
#include "cli/summary_design.hpp"

namespace blinksweep::cli {
namespace {

void summarise_fit(const Arguments& arguments, const std::string& format) {
  refuse_for_a_fit(arguments, {"set", "x", "y"});
  const fit::FitState state = fit::FitFile(arguments.operands[0]).state;
  if (format == "json") {
    const bool detail = arguments.has("detail");
    std::cout << design::json_text(fit::report_json(state, detail), detail ? -1 : 2);
    return;
  }
  std::cout << (format == "csv" ? fit::report_csv : fit::report_table)(state) << std::flush;
  for (const std::string& warning : fit::warnings_of(state)) warn(warning);
}

ExitStatus summary(const Arguments& arguments) {
  const bool detail = arguments.has("detail");
  std::string format = detail ? "json" : "table";
  if (arguments.has("format")) {
    format = parse_choice("--format", arguments.text("format"), {"table", "csv", "json"});
  }
  if (detail && format != "json")
    throw InputError("--detail is written as JSON; use --format json");

  if (fit::FitFile::is_one(arguments.operands[0])) {
    summarise_fit(arguments, format);
    return success;
  }
  const results::ResultsFile file(arguments.operands[0]);
  const summary::Summary summary = summary::summarise(
      file, summary_design(file, arguments),
      detail ? summary::Detail::with : summary::Detail::without, pair_from(arguments));
  if (format == "json") {
    std::cout << summary::summary_json(summary);
    return success;
  }
  std::cout << (format == "csv" ? summary::summary_csv : summary::summary_table)(summary)
            << std::flush;
  for (const std::string& warning : summary.warnings) warn(warning);
  return success;
}

}  // namespace

Command summary_command() {
  return {"summary",
          "RESULTS.h5",
          Command::Operands::one,
          "Prints the verdict, one row for each point, and how L_e* goes with variety.\nFor a "
          "sample it adds which parameters matter, and for a fit it prints the answer.",
          "blinksweep summary results.h5 --format csv > summary.csv",
          [](auto add) {
            add("format", text_value("FORMAT"), "table (the default), csv or json");
            add("set", overrides_value(), summary_overrides_help);
            declare_pair_options(add);
            add("detail", "JSON with the statistics by trial, by bin and by cluster as well");
          },
          summary};
}

}  // namespace blinksweep::cli
