#include <fmt/format.h>

#include <iostream>
#include <string>

#include "blinksweep/fit/file/fit_file.hpp"
#include "blinksweep/results/results_file.hpp"
#include "blinksweep/support/errors.hpp"
#include "cli/command.hpp"
#include "cli/console.hpp"
#include "cli/summary_design.hpp"

namespace blinksweep::cli {
namespace {

ExitStatus print_export(const Arguments& arguments) {
  const std::string& path = arguments.operands[0];
  if (fit::FitFile::is_one(path)) {
    throw InputError(
        fmt::format("export needs a sweep's results, and {} holds a fit. 'fit --write' saves its "
                    "answer, and the report of 'plot' has its fit file",
                    path));
  }
  const sweepfile::ExportedSweep sweep = exported_from(results::ResultsFile(path));
  std::cout << sweep.text << std::flush;
  for (const std::string& warning : sweep.warnings) warn(warning);
  return success;
}

}  // namespace

Command export_command() {
  return {"export",
          "RESULTS.h5",
          Command::Operands::one,
          "Prints one sweep file that computes these results again.\nIt covers every override, "
          "table, extension and merge, and keeps the points' numbers.",
          "blinksweep export results.h5 > sweep.yaml",
          [](const auto&) {},
          print_export};
}

}  // namespace blinksweep::cli
