#include <fmt/format.h>

#include <algorithm>
#include <csignal>
#include <iostream>
#include <sstream>
#include <string_view>

#include "blinksweep/fit/search/cma_es.hpp"
#include "blinksweep/model/instruction_set.hpp"
#include "blinksweep/results/header.hpp"
#include "blinksweep/store/hdf5.hpp"
#include "blinksweep/support/environment.hpp"
#include "blinksweep/support/errors.hpp"
#include "blinksweep/support/lookup.hpp"
#include "blinksweep/support/suggestion.hpp"
#include "blinksweep/support/table.hpp"
#include "blinksweep/support/text.hpp"
#include "cli/console.hpp"
#include "cli/split_override.hpp"

namespace blinksweep::cli {
namespace {

const std::vector<Command>& commands() {
  static const std::vector<Command> all{run_command(),    fit_command(),     plan_command(),
                                        status_command(), summary_command(), plot_command(),
                                        trace_command(),  merge_command(),   export_command(),
                                        params_command(), which_command()};
  return all;
}

std::string overview() {
  TextTable table;
  for (const Command& command : commands()) {
    table.push_back({"  " + command.name, command.purpose.substr(0, command.purpose.find('\n'))});
  }
  return fmt::format(
      "Sweeps the Kim-Lim cerebellar ring network for eyeblink conditioning.\n\nUsage: blinksweep "
      "COMMAND [OPTIONS]\n\n{}\n'blinksweep COMMAND --help' describes a command, and 'blinksweep "
      "--version' this build.\n\nExample:\n  mpirun -np 2 blinksweep run sweeps/quickstart.yaml -o "
      "results.h5\n  blinksweep plot results.h5 -o figures\n\nExit status: 0 done; 1 a task or the "
      "system failed; 2 bad input; 75 stopped early.\n",
      aligned(table));
}

std::string version_text() {
  const std::string optimiser = fit::optimiser_version();
  return fmt::format(
      "blinksweep {}\ncommit: {}\nmodel version: {}\nresults format: {}\nMPI: {}\nHDF5: {} "
      "(parallel)\noptimiser: {}\ninstruction set: {} (available: {})\n",
      program_version(), program_commit(), model::model_version, results::format_version,
      engine::mpi_version(), store::hdf5_version(), optimiser.empty() ? "none" : optimiser,
      model::instruction_set(), join(model::available_instruction_sets(), ", "));
}

const Command& find_command(const std::string& name) {
  if (const Command* command = find_named(commands(), name)) return *command;
  std::vector<std::string> names;
  for (const Command& command : commands()) names.push_back(command.name);
  throw InputError(fmt::format("unknown command '{}'; the commands are {}{}", name,
                               join(names, ", "), suggestion(name, names)));
}

Arguments parse_arguments(const Command& command, const options::options_description& known,
                          const std::vector<std::string>& words) {
  const std::string help =
      split_override_hint(words, fmt::format("; see 'blinksweep {} --help'", command.name));
  Arguments arguments;
  try {
    // With abbreviations allowed, a new flag could break a script that used one.
    const int style =
        options::command_line_style::default_style & ~options::command_line_style::allow_guessing;
    const auto parsed = options::command_line_parser(words).options(known).style(style).run();
    options::store(parsed, arguments.flags);
    arguments.operands = options::collect_unrecognized(parsed.options, options::include_positional);
    if (arguments.has("help")) return arguments;
    options::notify(arguments.flags);
  } catch (const options::unknown_option& error) {
    std::vector<std::string> flags;
    for (const auto& option : known.options()) flags.push_back("--" + option->long_name());
    const std::string nearest = suggestion(error.get_option_name(), flags);
    throw InputError(error.what() + (nearest.empty() ? help : nearest));
  } catch (const options::error& error) {
    throw InputError(error.what() + help);
  }

  const std::size_t fewest = command.operands == Command::Operands::none ? 0 : 1;
  if (arguments.operands.size() < fewest) {
    throw InputError(fmt::format("{} needs {}{}", command.name, command.operand, help));
  }
  if (arguments.operands.size() > fewest && command.operands != Command::Operands::several) {
    throw InputError(fmt::format("unexpected argument '{}'{}", arguments.operands[fewest], help));
  }
  return arguments;
}

bool is_first_rank(std::string_view command_name) {
  const Command* command = find_named(commands(), command_name);
  const bool with_mpi = command != nullptr && command->on_every_rank;
  return (with_mpi ? engine::launch().rank : engine::launcher_rank()) == 0;
}

/// Under a launcher every rank gets here, and only the first may speak.
ExitStatus execute(std::vector<std::string> words, bool first_rank) {
  const auto print = [&](const std::string& text) {
    if (first_rank) std::cout << text;
    return success;
  };
  if (const std::string name = environment_variable("BLINKSWEEP_ISA"); !name.empty()) {
    model::use_instruction_set(name);
  }
  if (words.empty()) throw InputError("no command was given\n\n" + overview());
  if (words[0] == "help" && words.size() > 1) words = {words[1], "--help"};
  if (words[0] == "--help" || words[0] == "-h" || words[0] == "help") return print(overview());
  if (words[0] == "--version") return print(version_text());

  const Command& command = find_command(words[0]);
  options::options_description known("Options", 100);
  command.declare_options(known.add_options());
  known.add_options()("help,h", "show this help");
  const Arguments arguments = parse_arguments(command, known, {words.begin() + 1, words.end()});
  if (arguments.has("help")) {
    return print(fmt::format("Usage: blinksweep {}{}{} [OPTIONS]\n\n{}\n\n{}\nExample:\n  {}\n",
                             command.name, command.operand.empty() ? "" : " ", command.operand,
                             command.purpose, (std::ostringstream() << known).str(),
                             command.example));
  }
  return first_rank || command.on_every_rank ? command.run(arguments) : success;
}

}  // namespace
}  // namespace blinksweep::cli

int main(int argc, char** argv) {
  using namespace blinksweep;
  // Passing a file-size limit then fails one write, with a message, and does not kill the process.
  std::signal(SIGXFSZ, SIG_IGN);
  const bool first_rank = cli::is_first_rank(argc > 1 ? argv[1] : "");
  const cli::ExitStatus status = cli::guarded(
      [&] {
        if (argc > 0) cli::program_name() = cli::shell_word(argv[0]);
        return cli::execute({argv + std::min(argc, 1), argv + argc}, first_rank);
      },
      !first_rank);
  // A launcher kills the job when any rank fails, which could cut off the first rank's message.
  return first_rank ? status : cli::success;
}
