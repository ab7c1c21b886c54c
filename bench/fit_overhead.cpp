// A real fit, with its file, that times its simulations.
// Usage: fit_overhead FIT.yaml FIT.h5. Each rank prints its seconds in all, its seconds of
// simulation, and its tasks.

#include <fmt/format.h>

#include <cstddef>
#include <string>
#include <vector>

#include "blinksweep/fit/fit.hpp"
#include "blinksweep/support/errors.hpp"
#include "blinksweep/sweepfile/sweep_file.hpp"
#include "cli/console.hpp"

namespace blinksweep {
namespace {

cli::ExitStatus measure(const std::vector<std::string>& arguments) {
  if (arguments.size() != 2) throw InputError("usage: fit_overhead FIT.yaml FIT.h5");
  const engine::MpiWorld world;
  run::RunRequest request{.sweep = sweepfile::read_sweep(arguments[0], {}),
                          .sweep_name = arguments[0],
                          .results = arguments[1],
                          .threads = 1};
  double simulating = 0;
  std::size_t tasks = 0;
  request.simulate = [&](const auto& points, model::Seed seed, int threads,
                         const engine::KeepGoing& keep_going, const auto& on_end,
                         run::RecordingCache& recordings) {
    // The first rank answers the others, and writes, from inside its own job.
    const auto call_back = [&](double share) {
      const Stopwatch away;
      const bool going = keep_going(share);
      simulating -= away.seconds();
      return going;
    };
    const Stopwatch job;
    const bool ended = run::run_job(points, seed, threads, call_back, on_end, recordings);
    simulating += job.seconds();
    tasks += points.size();
    return ended;
  };
  if (!fit::run_fit(world, request).stop_reason.empty()) throw SystemError("the fit was stopped");
  fmt::print("{} {} {}\n", request.clock.seconds(), simulating, tasks);
  return cli::success;
}

}  // namespace
}  // namespace blinksweep

int main(int argc, char** argv) {
  return blinksweep::cli::guarded([&] { return blinksweep::measure({argv + 1, argv + argc}); });
}
