#include "blinksweep/run/resources.hpp"

#include <fmt/format.h>

#include <cmath>

#include "blinksweep/model/instruction_set.hpp"
#include "blinksweep/support/program.hpp"
#include "blinksweep/support/text.hpp"

namespace blinksweep::run {

Resources survey_resources(const engine::MpiWorld& world, const RunRequest& request) {
  Resources resources;
  world.together([&] {
    const auto threads = request.threads ? request.threads : engine::threads_from_environment();
    resources.choice = engine::choose_threads(threads, world.node(), engine::detect_launcher());
  });
  resources.memory = world.smallest(world.node().memory);
  resources.entry = {world.from_first_rank(results::unix_time()),
                     NAN,
                     world.size(),
                     resources.choice.threads,
                     model::instruction_set(),
                     fmt::format("{} {}", program_version(), program_commit())};
  return resources;
}

void announce(const RunRequest& request, const Resources& resources, const std::string& work) {
  const results::RunEntry& entry = resources.entry;
  request.inform(fmt::format("{} on {} with {} each ({})", work, counted(entry.ranks, "rank"),
                             counted(entry.threads, "thread"), entry.instruction_set));
  if (!resources.choice.warning.empty()) request.warn(resources.choice.warning);
  if (!resources.choice.advice.empty()) request.inform(resources.choice.advice);
}

}  // namespace blinksweep::run
