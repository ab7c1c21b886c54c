#include <iostream>

#include "blinksweep/sweepfile/sweep_file.hpp"
#include "cli/command.hpp"

namespace blinksweep::cli {
namespace {

ExitStatus print_command_for_sweep(const Arguments& arguments) {
  const design::Sweep sweep = sweepfile::read_sweep(arguments.operands[0], arguments.overrides());
  std::cout << (sweep.fit ? "fit\n" : "run\n");
  return success;
}

}  // namespace

Command which_command() {
  return {"which",
          "SWEEP.yaml",
          Command::Operands::one,
          "Checks a sweep file, and prints the command that takes it: run or fit.\nIt is for "
          "scripts that are given either kind of file.",
          "blinksweep which sweeps/fit-rates.yaml",
          [](auto add) { add("set", overrides_value(), overrides_help); },
          print_command_for_sweep};
}

}  // namespace blinksweep::cli
