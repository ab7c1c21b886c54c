#pragma once

#include <cstddef>
#include <span>

#include "blinksweep/measures/measure.hpp"
#include "blinksweep/measures/statistics.hpp"
#include "blinksweep/model/protocol.hpp"

namespace blinksweep::measures {

/// [ms] The eyelid is stored at each multiple of this after the tone's onset, to the stage's end.
inline constexpr int eyelid_interval = 10;
inline constexpr std::size_t eyelid_samples = model::stage_length / eyelid_interval;

/// The trials of one realization's `eyelid`.
class EyelidTrials {
 public:
  static bool are_in(const Measurements& measurements) { return measurements.contains("eyelid"); }
  /// The measurements must outlive it.
  EyelidTrials(const Measurements& measurements, const model::MeasureSettings& settings);

  /// Whether the trial has a CR: the eyelid passes the threshold by the puff's time.
  [[nodiscard]] bool responds(int trial) const;
  /// The mean closure at the puff's time. It is undefined if there are no trials.
  [[nodiscard]] double amplitude(model::TrialRange trials) const;
  /// By sample. It is empty if there are no trials.
  [[nodiscard]] Series mean_trace(model::TrialRange trials) const;
  /// By sample, summed over those of the trials that had no puff.
  [[nodiscard]] Series summed_probes(model::TrialRange trials) const;

 private:
  [[nodiscard]] std::span<const float> trace(int trial) const;

  std::span<const float> closures_, puff_given_, puff_times_;
  double threshold_;
};

/// [ms] The time of a trace's highest sample, or the middle of several that are equally high. It is
/// undefined if the eyelid never moves.
double peak_time_of(const Series& trace);

}  // namespace blinksweep::measures
