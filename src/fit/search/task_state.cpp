#include "blinksweep/fit/search/task_state.hpp"

#include <algorithm>

namespace blinksweep::fit {
namespace {

using measures::Pool;
using measures::Series;

bool names_a_phase(const design::FitPlan& plan) {
  const auto names_one = [](const design::Target& target) { return !target.phase.empty(); };
  return std::ranges::any_of(plan.stages, [&](const design::FitStage& stage) {
    return std::ranges::any_of(stage.targets, names_one);
  });
}

/// Where the pool of a phase starts in a whole state. That of the point follows the last phase's.
std::size_t start_of(std::size_t phase, const model::Protocol& protocol) {
  std::size_t start = 0;
  for (std::size_t earlier = 0; earlier < phase; ++earlier)
    start += Pool(protocol, earlier).state_size();
  return start;
}

/// Where the point's own pool starts in a kept state.
std::size_t kept_for_phases(const design::FitPlan& plan, const model::Protocol& protocol) {
  return names_a_phase(plan) ? start_of(protocol.phases().size(), protocol) : 0;
}

}  // namespace

Series whole_state(const model::Parameters& point, const measures::Measurements& measurements) {
  const model::Protocol protocol(point);
  Series state;
  const auto append = [&](Pool pool) {
    pool.add(measurements);
    const Series more = pool.state(0);
    state.insert(state.end(), more.begin(), more.end());
  };
  for (std::size_t phase = 0; phase < protocol.phases().size(); ++phase)
    append(Pool(protocol, phase));
  append(Pool(protocol));
  return state;
}

Series kept_state(const design::FitPlan& plan, const model::Parameters& point,
                  const Series& whole) {
  return {whole.end() - static_cast<std::ptrdiff_t>(kept_state_size(plan, point)), whole.end()};
}

std::size_t kept_state_size(const design::FitPlan& plan, const model::Parameters& point) {
  const model::Protocol protocol(point);
  return kept_for_phases(plan, protocol) + Pool(protocol).state_size();
}

Pool pool_of(const design::FitPlan& plan, const design::Target& target,
             const model::Parameters& point, std::span<const Series* const> states) {
  const model::Protocol protocol(point);
  const std::size_t phase = protocol.number_named(target.phase);
  Pool pool = target.phase.empty() ? Pool(protocol) : Pool(protocol, phase);
  const std::size_t first =
      target.phase.empty() ? kept_for_phases(plan, protocol) : start_of(phase, protocol);
  for (const Series* state : states) pool.add_state(std::span(*state).subspan(first));
  return pool;
}

}  // namespace blinksweep::fit
