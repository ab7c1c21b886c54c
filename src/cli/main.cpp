#include <algorithm>
#include <csignal>
#include <iostream>

#include "blinksweep/model/instruction_set.hpp"
#include "blinksweep/store/hdf5.hpp"
#include "blinksweep/study/header.hpp"
#include "blinksweep/support/environment.hpp"
#include "blinksweep/support/errors.hpp"
#include "blinksweep/support/table.hpp"
#include "blinksweep/support/text.hpp"
#include "cli/console.hpp"

namespace blinksweep::cli {
namespace {

const std::vector<Command>& commands() {
  static const std::vector<Command> all{run_command(),     plan_command(),  status_command(),
                                        summary_command(), plot_command(),  trace_command(),
                                        merge_command(),   params_command()};
  return all;
}

std::string overview() {
  TextTable table;
  for (const Command& command : commands()) {
    table.push_back({"  " + command.name, command.purpose.substr(0, command.purpose.find('\n'))});
  }
  return concat(
      "Sweeps the Kim-Lim cerebellar ring network for eyeblink conditioning.\n\n"
      "Usage: blinksweep COMMAND [OPTIONS]\n\n",
      aligned(table),
      "\n'blinksweep COMMAND --help' describes a command, and 'blinksweep --version' "
      "this build.\n\nExample:\n"
      "  mpirun -np 2 blinksweep run sweeps/quickstart.yaml -o results.h5\n"
      "  blinksweep plot results.h5 -o figures\n\n"
      "Exit status: 0 done; 1 a task or the system failed; 2 bad input; 75 stopped early.\n");
}

std::string version_text() {
  return concat("blinksweep ", study::program_version(), "\ncommit: ", study::program_commit(),
                "\nmodel version: ", model::model_version,
                "\nresults format: ", study::format_version, "\nMPI: ", sweep::mpi_version(),
                "\nHDF5: ", store::hdf5_version(),
                " (parallel)\ninstruction set: ", model::instruction_set(),
                " (available: ", join(model::available_instruction_sets(), ", "), ")\n");
}

const Command& find_command(const std::string& name) {
  std::vector<std::string> names;
  for (const Command& command : commands()) {
    if (command.name == name) return command;
    names.push_back(command.name);
  }
  throw InputError(concat("unknown command '", name, "'; the commands are ", join(names, ", "),
                          study::suggestion(name, names)));
}

Arguments parse_arguments(const Command& command, const options::options_description& known,
                          const std::vector<std::string>& words) {
  const std::string help = concat("; see 'blinksweep ", command.name, " --help'");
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
    const std::string nearest = study::suggestion(error.get_option_name(), flags);
    throw InputError(error.what() + (nearest.empty() ? help : nearest));
  } catch (const options::error& error) {
    throw InputError(error.what() + help);
  }

  const std::size_t fewest = command.operands == Command::Operands::none ? 0 : 1;
  if (arguments.operands.size() < fewest) {
    throw InputError(concat(command.name, " needs ", command.operand, help));
  }
  if (arguments.operands.size() > fewest && command.operands != Command::Operands::several) {
    throw InputError(concat("unexpected argument '", arguments.operands[fewest], "'", help));
  }
  return arguments;
}

/// Under a launcher every rank gets here, and only the first may speak.
ExitStatus execute(std::vector<std::string> words, bool first_rank) {
  const auto print = [&](const std::string& text) {
    if (first_rank) std::cout << text;
    return success;
  };
  if (const std::string name = environment_variable("BLINKSWEEP_ISA"); !name.empty()) {
    model::use_instruction_set(lower_case(name));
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
    return print(concat("Usage: blinksweep ", command.name, command.operand.empty() ? "" : " ",
                        command.operand, " [OPTIONS]\n\n", command.purpose, "\n\n", known,
                        "\nExample:\n  ", command.example, '\n'));
  }
  return first_rank || command.on_every_rank ? command.run(arguments) : success;
}

}  // namespace
}  // namespace blinksweep::cli

int main(int argc, char** argv) {
  using namespace blinksweep;
  // Passing a file-size limit then fails one write, with a message, and does not kill the process.
  std::signal(SIGXFSZ, SIG_IGN);
  const bool first_rank = sweep::launcher_rank() == 0;
  const cli::ExitStatus status = cli::guarded(
      [&] {
        if (argc > 0) cli::program_name() = cli::shell_word(argv[0]);
        return cli::execute({argv + std::min(argc, 1), argv + argc}, first_rank);
      },
      !first_rank);
  // A launcher kills the job when any rank fails, which could cut off the first rank's message.
  return first_rank ? status : cli::success;
}
