#include "blinksweep/model/protocol.hpp"

#include <algorithm>
#include <functional>
#include <utility>

#include "blinksweep/model/parameter_table.hpp"
#include "blinksweep/model/protocol_parameters.hpp"
#include "blinksweep/support/text.hpp"

namespace blinksweep::model {
namespace {

int trials_of(const PhaseChanges& phase) {
  static const ParameterInfo* const trials = parameter_named("trials").row;
  const auto found = phase.values.find(trials);
  return found == phase.values.end() ? 0 : static_cast<int>(found->second);
}

}  // namespace

std::vector<double> Phase::intervals() const {
  const std::vector<double>& cycle = values.isi_cycle;
  return cycle.empty() ? std::vector{values.isi} : cycle;
}

Protocol::Protocol(const Parameters& parameters) : named_(parameters.protocol.size()) {
  Parameters shared = parameters;
  shared.protocol.clear();
  phases_.reserve(std::max<std::size_t>(2, parameters.protocol.size()));
  if (parameters.protocol.empty()) {
    phases_.push_back({"acquisition", {0, shared.trials}, shared});
    shared.us.rate = 0;
    phases_.push_back({"extinction", {shared.trials, shared.extinction_trials}, shared});
    named_ = shared.extinction_trials > 0 ? 2 : 1;
  }
  for (const PhaseChanges& changes : parameters.protocol) {
    Phase phase{changes.name, {phases_.empty() ? 0 : trials(), trials_of(changes)}, shared};
    for (const auto& [row, value] : changes.values) ParameterKey(*row).set(phase.values, value);
    phase.values.isi_cycle = cycle_in(changes, parameters);
    phases_.push_back(std::move(phase));
  }
}

std::size_t Protocol::number_named(const std::string& name) const {
  const auto found = std::ranges::find_if(
      phases_, [&](const Phase& phase) { return lower_case(phase.name) == lower_case(name); });
  return static_cast<std::size_t>(found - phases_.begin());
}

std::size_t Protocol::phase_number(int trial) const {
  const int within = std::max(0, std::min(trial, trials() - 1));
  const auto found =
      std::partition_point(phases_.begin(), phases_.end() - 1,
                           [&](const Phase& phase) { return phase.trials.end() <= within; });
  return static_cast<std::size_t>(found - phases_.begin());
}

TrialStimuli Protocol::stimuli_in(int trial, Seed seed) const {
  const Phase& phase = phase_of(trial);
  const Parameters& values = phase.values;
  const auto in_phase = static_cast<std::uint32_t>(std::max(0, trial - phase.trials.first));
  const auto word = [&](Purpose purpose) {
    return RandomSource(seed, purpose).word(0, static_cast<std::uint32_t>(trial));
  };

  double time = values.isi;
  if (const auto count = static_cast<std::uint32_t>(values.isi_cycle.size()); count > 0) {
    time = values.isi_cycle[values.isi_order == IsiOrder::random
                                ? to_index(word(Purpose::interval), count)
                                : in_phase % count];
  }
  const auto every = static_cast<std::uint32_t>(values.us.probe_every);
  const bool probe = every > 0 && (in_phase + 1) % every == 0;
  // One number for each trial, so a larger probability only adds puffs.
  const bool drawn = to_uniform(word(Purpose::puff_presence)) < values.us.probability;
  return {values.cs,
          {time, values.us.duration, values.us.rate, values.us.background_rate},
          values.us.rate > 0 && drawn && !probe};
}

bool Protocol::changes_at(int trial) const {
  return trial > 0 && trial == phase_of(trial).trials.first;
}

const Phase& Protocol::first_paired() const {
  const auto found = std::ranges::find_if(phases_, std::mem_fn(&Phase::has_puff));
  return found == phases_.end() ? phase_of(0) : *found;
}

const Phase& Protocol::last_paired() const {
  const auto found = std::find_if(phases_.rbegin(), phases_.rend(), std::mem_fn(&Phase::has_puff));
  return found == phases_.rend() ? phase_of(0) : *found;
}

std::vector<Protocol::GranularValues> Protocol::granular_values() const {
  std::vector<GranularValues> changes;
  for (const Phase& phase : phases_) {
    if (phase.trials.count == 0) continue;
    std::vector<double> values = values_affecting(Affects::granular, phase.values);
    if (changes.empty() || values != changes.back().values)
      changes.push_back({phase.trials.first, std::move(values)});
  }
  return changes;
}

Protocol Protocol::with_trials(std::span<const int> by_phase) const {
  Protocol changed = *this;
  int first = 0;
  for (std::size_t phase = 0; phase < phases_.size(); ++phase) {
    changed.phases_[phase].trials = {first, by_phase[phase]};
    first += by_phase[phase];
  }
  return changed;
}

std::vector<Protocol> protocols_of(std::span<const Parameters> points) {
  std::vector<Protocol> protocols;
  for (const Parameters& point : points) protocols.emplace_back(point);
  return protocols;
}

const Protocol& longest_of(std::span<const Protocol> points) {
  return *std::ranges::max_element(
      points, [](const auto& a, const auto& b) { return a.trials() < b.trials(); });
}

int all_trials(const Parameters& parameters) {
  if (parameters.protocol.empty()) return parameters.trials + parameters.extinction_trials;
  int trials = 0;
  for (const PhaseChanges& phase : parameters.protocol) trials += trials_of(phase);
  return trials;
}

}  // namespace blinksweep::model
