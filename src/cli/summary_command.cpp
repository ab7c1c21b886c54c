#include <iostream>

#include <fmt/format.h>

#include "blinksweep/fit/file/fit_file.hpp"
#include "blinksweep/fit/report/report.hpp"
#include "blinksweep/summary/summary.hpp"
#include "blinksweep/summary/task_table.hpp"
#include "blinksweep/support/errors.hpp"
#include "cli/console.hpp"
#include "cli/flag_values.hpp"
#include "cli/summary_design.hpp"

namespace blinksweep::cli {
namespace {

void summarise_fit(const Arguments& arguments, const std::string& format) {
  refuse_for_a_fit(arguments, {"set", "x", "y", "per"});
  const fit::FitState state = fit::FitFile(arguments.operands[0]).state;
  if (format == "json") {
    const bool detail = arguments.has("detail");
    std::cout << design::json_text(fit::report_json(state, detail), detail ? -1 : 2);
    return;
  }
  std::cout << (format == "csv" ? fit::report_csv : fit::report_table)(state) << std::flush;
  for (const std::string& warning : fit::warnings_of(state)) warn(warning);
}

void summarise_tasks(const Arguments& arguments, const std::string& format) {
  for (const char* flag : {"detail", "x", "y"}) {
    if (arguments.has(flag))
      throw InputError(
          fmt::format("--{} is about whole points; leave it out with --per realization", flag));
  }
  const results::ResultsFile file(arguments.operands[0]);
  const summary::TaskTable table =
      summary::task_table(file, summary_design(file, arguments), format);
  std::cout << table.text << std::flush;
  for (const std::string& warning : table.warnings) warn(warning);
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
  if (arguments.has("per") &&
      parse_choice("--per", arguments.text("per"), {"point", "realization"}) == "realization") {
    summarise_tasks(arguments, format);
    return success;
  }

  const summary::Summary summary =
      summary_of(results::ResultsFile(arguments.operands[0]), arguments,
                 detail ? summary::Detail::with : summary::Detail::without);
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
            add("per", text_value("UNIT"),
                "a row for each point (the default), or for each realization of a point");
            add("set", overrides_value(), summary_overrides_help);
            declare_pair_options(add);
            add("detail", "JSON with the statistics by trial, by bin and by cluster as well");
          },
          summary};
}

}  // namespace blinksweep::cli
