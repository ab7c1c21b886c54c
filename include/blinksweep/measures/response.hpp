#pragma once

#include <span>

#include "blinksweep/measures/statistics.hpp"
#include "blinksweep/model/protocol.hpp"

/// The conditioned response. A profile is a nucleus rate by bin of the trial stage.
namespace blinksweep::measures {

struct Response {
  double timing = undefined;  // T_d, Eq. 36
  double strength = 0;        // S [Hz]
  double efficiency = 0;      // L_e, Eq. 37 [Hz]
};

/// From a profile that is already averaged over realizations. All undefined if it is empty.
Response response_of(const Series& profile, const Series& puff);

/// response_of() for many profiles and one puff, which it prepares only once.
class ResponseToPuff {
 public:
  explicit ResponseToPuff(Series puff);

  /// Overwrites the profile, so as not to allocate.
  [[nodiscard]] Response of(std::span<double> profile) const;

 private:
  Series standard_puff_;
  bool puff_varies_;
};

/// The profile's centre of mass [ms].
double centre_of(const Series& profile);

/// All in ms, with straight lines between the middles of the bins. If those are under 50 ms, the
/// peak and its width are of the smoothed profile. The onset is not, as that would bring it
/// forward.
struct ResponseShape {
  double onset = undefined;  // when it first reaches a tenth of its peak
  double peak = undefined;
  double width = undefined;  // of that peak, at half its height
};
ResponseShape shape_of(const Series& profile);

/// The last trials of a phase, over which its trained values are taken.
model::TrialRange late_trials(const model::Phase& phase);

/// The trials of one realization's `cn_rate`.
class NucleusTrials {
 public:
  /// The rates must outlive it.
  NucleusTrials(std::span<const float> rates, const model::MeasureSettings& settings);

  [[nodiscard]] std::span<const float> profile(int trial) const;
  /// Empty if there are no trials.
  [[nodiscard]] Series mean_profile(model::TrialRange trials) const;
  [[nodiscard]] bool responds(int trial) const;

  /// It counts from 1 at the first of `trials`, and is infinite if it never happens there.
  [[nodiscard]] double first_spike(model::TrialRange trials) const;

 private:
  [[nodiscard]] double spikes(int trial) const;

  std::span<const float> rates_;
  model::MeasureSettings settings_;
};

/// The first trial by which half of the realizations have got there, from the trial of each.
double reached_by_half(Series trials);

}  // namespace blinksweep::measures
