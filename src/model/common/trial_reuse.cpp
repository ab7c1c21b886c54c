#include "blinksweep/model/trial_reuse.hpp"

#include <algorithm>
#include <cstdint>
#include <map>
#include <numeric>
#include <utility>

#include "blinksweep/model/parameter_table.hpp"

namespace blinksweep::model {
namespace {

/// For each phase, a number for its granular values. They count up as trials first have them.
std::vector<std::size_t> value_sets(const Protocol& protocol) {
  std::map<std::vector<double>, std::size_t> numbers;
  std::vector<std::size_t> sets;
  for (const Phase& phase : protocol.phases()) {
    sets.push_back(0);
    if (phase.trials.count == 0) continue;
    sets.back() =
        numbers.try_emplace(values_affecting(Affects::granular, phase.values), numbers.size())
            .first->second;
  }
  return sets;
}

/// The simulated trials with one set of granular values.
struct ReusedTrials {
  std::vector<int> trials;
  std::size_t reuses = 0;

  int next(const RandomSource& source, std::size_t set) {
    const std::size_t place = reuses % trials.size();
    const auto left = static_cast<std::uint32_t>(trials.size() - place);
    const std::uint32_t word =
        source.word(static_cast<std::uint32_t>(set), static_cast<std::uint32_t>(reuses++));
    std::swap(trials[place], trials[place + to_index(word, left)]);
    return trials[place];
  }
};

}  // namespace

std::vector<int> simulated_by_phase(const Protocol& protocol) {
  std::vector<int> counts;
  for (const Phase& phase : protocol.phases()) counts.push_back(phase.trials.count);
  if (!is_draft(protocol.start())) return counts;
  const std::vector<std::size_t> sets = value_sets(protocol);
  std::vector<int> lacking(sets.size(), protocol.start().draft.trials);
  for (std::size_t phase = 0; phase < counts.size(); ++phase) {
    counts[phase] = std::min(counts[phase], lacking[sets[phase]]);
    lacking[sets[phase]] -= counts[phase];
  }
  return counts;
}

int simulated_trials(const Protocol& protocol) {
  const std::vector<int> counts = simulated_by_phase(protocol);
  return std::accumulate(counts.begin(), counts.end(), 0);
}

std::vector<int> source_trials(const Protocol& protocol, Seed seed) {
  const std::vector<int> simulated = simulated_by_phase(protocol);
  const std::vector<std::size_t> sets = value_sets(protocol);
  const RandomSource order(seed, Purpose::draft_order);
  std::vector<ReusedTrials> by_set(sets.size());
  std::vector<int> sources;
  for (std::size_t phase = 0; phase < sets.size(); ++phase) {
    const TrialRange range = protocol.phases()[phase].trials;
    ReusedTrials& reused = by_set[sets[phase]];
    for (int trial = range.first; trial < range.end(); ++trial) {
      const bool fresh = trial - range.first < simulated[phase];
      if (fresh) reused.trials.push_back(trial);
      sources.push_back(fresh ? trial : reused.next(order, sets[phase]));
    }
  }
  return sources;
}

}  // namespace blinksweep::model
