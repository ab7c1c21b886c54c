#pragma once

#include <cstddef>
#include <cstdint>
#include <span>
#include <string>
#include <vector>

#include "blinksweep/model/moment.hpp"
#include "blinksweep/model/parameters.hpp"
#include "blinksweep/model/random.hpp"
#include "blinksweep/model/stimuli.hpp"

namespace blinksweep::model {

inline constexpr int most_trials = 200'000;

/// Trials that follow one another. They count from 0.
struct TrialRange {
  int first = 0;
  int count = 0;

  [[nodiscard]] int end() const { return first + count; }
};

/// A phase, with every value that is in force during it.
struct Phase {
  std::string name;
  TrialRange trials;
  Parameters values;

  [[nodiscard]] bool has_puff() const {
    return trials.count > 0 && values.us.rate > 0 && values.us.probability > 0 &&
           values.us.probe_every != 1;
  }
  /// Whether it has the puff on some trials and not on others, which are then its probe trials.
  [[nodiscard]] bool has_probes() const {
    return has_puff() && (values.us.probe_every > 0 || values.us.probability < 1);
  }
  /// The times of the puff, which its trials take in turn or draw from [ms].
  [[nodiscard]] std::vector<double> intervals() const;
};

/// All that happens to one network, trial by trial. This is what a simulation is handed.
class Protocol {
 public:
  /// Without a protocol of their own, `trials` and `extinction_trials` make two phases.
  explicit Protocol(const Parameters& parameters);

  /// Some may have no trials.
  [[nodiscard]] const std::vector<Phase>& phases() const { return phases_; }
  /// The same, but for an extinction that the two counts leave empty.
  [[nodiscard]] std::span<const Phase> named_phases() const {
    return std::span(phases_).first(named_);
  }
  /// The count of phases, if none has this name.
  [[nodiscard]] std::size_t number_named(const std::string& name) const;
  [[nodiscard]] int trials() const { return phases_.back().trials.end(); }

  /// The preparation counts as the first trial, and anything past the end as the last.
  [[nodiscard]] std::size_t phase_number(int trial) const;
  [[nodiscard]] const Phase& phase_of(int trial) const { return phases_[phase_number(trial)]; }
  [[nodiscard]] TrialStimuli stimuli_in(int trial, Seed seed) const;
  /// Those of the first phase. What no phase can change may be read here.
  [[nodiscard]] const Parameters& start() const { return phase_of(0).values; }
  /// Whether a trial is in another phase than the one before.
  [[nodiscard]] bool changes_at(int trial) const;

  // If no phase has a puff, each of these is the first that has trials.
  [[nodiscard]] const Phase& first_paired() const;
  [[nodiscard]] const Phase& last_paired() const;

  /// What the granular layer depends on, from trial 0 and from each trial where that changes.
  struct GranularValues {
    int from_trial;
    std::vector<double> values;
  };
  [[nodiscard]] std::vector<GranularValues> granular_values() const;

  /// The same phases, each with another count of trials.
  [[nodiscard]] Protocol with_trials(std::span<const int> by_phase) const;

 private:
  std::vector<Phase> phases_;
  std::size_t named_;
};

std::vector<Protocol> protocols_of(std::span<const Parameters> points);
/// The first of those with the most trials.
const Protocol& longest_of(std::span<const Protocol> points);

int all_trials(const Parameters& parameters);

inline std::int64_t total_steps(const Parameters& parameters) {
  return steps_through(parameters, all_trials(parameters));
}

}  // namespace blinksweep::model
