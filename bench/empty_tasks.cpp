// The engine alone: a real run, with its file, whose tasks simulate nothing.
// Usage: empty_tasks SWEEP.yaml RESULTS.h5 write|dispatch. Prints tasks a second.
// "dispatch" hands out as many tasks, and writes nothing.

#include <iostream>
#include <numeric>

#include "blinksweep/study/record.hpp"
#include "blinksweep/study/run.hpp"
#include "blinksweep/study/sweep_file.hpp"
#include "blinksweep/support/errors.hpp"
#include "cli/console.hpp"

namespace blinksweep {
namespace {

sweep::Totals write_empty_records(const sweep::Team& team, const study::Design& design,
                                  const std::vector<std::string>& arguments) {
  const store::Schema schema = study::schema_of(design);
  const auto zeros =
      study::from_record(store::Record(schema.record_size()), schema, design.parameters(0));
  study::RunRequest request{.sweep_file = arguments[0], .results = arguments[1]};
  request.simulate = [&](const auto&, model::Seed, int, const sweep::KeepGoing& keep_going) {
    keep_going(0);
    return std::optional(zeros);
  };
  return study::run_sweep(team, request).totals;
}

sweep::Totals dispatch_only(const sweep::Team& team, const study::Design& design) {
  sweep::Agenda agenda{.tasks = std::vector<std::size_t>(design.tasks())};
  std::iota(agenda.tasks.begin(), agenda.tasks.end(), 0);
  // The first rank spends its one task answering, so that every other task crosses between ranks.
  std::size_t done = 0;
  agenda.on_progress = [&](const sweep::Progress& progress) { done = progress.done; };
  return sweep::dispatch(team, agenda, [&](std::size_t, const sweep::KeepGoing& keep_going) {
    while (team.leads() && team.size() > 1 && done + 1 < design.tasks()) keep_going(0);
    return sweep::TaskResult{};
  });
}

cli::ExitStatus measure(const std::vector<std::string>& arguments) {
  if (arguments.size() != 3)
    throw InputError("usage: empty_tasks SWEEP.yaml RESULTS.h5 write|dispatch");
  const sweep::Team team;
  const study::Design design = study::read_sweep(arguments[0], {}).design;
  const Stopwatch clock;
  const sweep::Totals totals = arguments[2] == "write"
                                   ? write_empty_records(team, design, arguments)
                                   : dispatch_only(team, design);
  if (!team.leads()) return cli::success;
  if (totals.done != design.tasks())
    throw SystemError("not every task was done. " + totals.breakage);
  std::cout << static_cast<double>(totals.done) / clock.seconds() << '\n';
  return cli::success;
}

}  // namespace
}  // namespace blinksweep

int main(int argc, char** argv) {
  return blinksweep::cli::guarded([&] { return blinksweep::measure({argv + 1, argv + argc}); });
}
