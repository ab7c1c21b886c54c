#include "blinksweep/measures/response.hpp"

#include <algorithm>
#include <cmath>
#include <cstddef>
#include <utility>

#include "blinksweep/measures/smoothing.hpp"

namespace blinksweep::measures {
namespace {

double bin_width_of(const Series& profile) {
  return model::stage_length / static_cast<double>(profile.size());
}

/// When the profile passes `level`, between a bin below it and its neighbour `above`. The rate
/// counts as zero at both ends of the stage.
double crossing(const Series& profile, std::ptrdiff_t below, std::ptrdiff_t above, double level) {
  const auto time = [&](std::ptrdiff_t bin) {
    return std::clamp<double>((static_cast<double>(bin) + 0.5) * bin_width_of(profile), 0,
                              model::stage_length);
  };
  const double low = below < 0 || below >= std::ssize(profile) ? 0 : profile.begin()[below];
  return std::lerp(time(below), time(above), (level - low) / (profile.begin()[above] - low));
}

/// A finer bin holds so few spikes that the highest one is a matter of chance.
constexpr double finest_unsmoothed = 50;  // [ms]

Series smoothed_profile(const Series& profile) {
  constexpr double kernel_width = 20;  // [ms], which blurs about as much as unsmoothed bins do
  const GaussianKernel kernel(kernel_width / bin_width_of(profile));
  Series smoothed = kernel.smooth(profile);
  // Near the stage's ends only part of the kernel has bins, which would push a peak inward.
  const Series weights = kernel.smooth(Series(profile.size(), 1));
  for (std::size_t bin = 0; bin < smoothed.size(); ++bin) smoothed[bin] /= weights[bin];
  return smoothed;
}

double onset_of(const Series& profile, double highest) {
  const double tenth = highest / 10;
  const auto bin =
      std::ranges::find_if(profile, [&](double rate) { return rate >= tenth; }) - profile.begin();
  return crossing(profile, bin - 1, bin, tenth);
}

}  // namespace

Response response_of(const Series& profile, const Series& puff) {
  Series scratch = profile;
  return ResponseToPuff(puff).of(scratch);
}

ResponseToPuff::ResponseToPuff(Series puff)
    : standard_puff_(std::move(puff)), puff_varies_(standardise(standard_puff_)) {}

Response ResponseToPuff::of(std::span<double> profile) const {
  if (profile.empty()) return {undefined, undefined, undefined};
  const double strength = modulation(profile);
  if (!standardise(profile)) return {};
  const double timing =
      puff_varies_ ? std::clamp(dot(profile, standard_puff_), -1.0, 1.0) : undefined;
  return {timing, strength, timing * strength};
}

double centre_of(const Series& profile) {
  double moment = 0;
  for (std::size_t bin = 0; bin < profile.size(); ++bin) {
    moment += profile[bin] * (static_cast<double>(bin) + 0.5) * bin_width_of(profile);
  }
  return ratio(moment, moments_of(profile).sum);
}

ResponseShape shape_of(const Series& profile) {
  const double highest = profile.empty() ? 0 : std::ranges::max(profile);
  if (highest <= 0) return {};
  const Series smoothed =
      bin_width_of(profile) < finest_unsmoothed ? smoothed_profile(profile) : Series();
  const Series& rates = smoothed.empty() ? profile : smoothed;
  const auto start = rates.begin();
  const auto top = std::ranges::max_element(rates);
  const double half = *top / 2;
  auto first = top - start;
  auto last = first;
  while (first > 0 && start[first - 1] >= half) --first;
  while (last + 1 < std::ssize(rates) && start[last + 1] >= half) ++last;
  return {onset_of(profile, highest),
          (static_cast<double>(top - start) + 0.5) * bin_width_of(rates),
          crossing(rates, last + 1, last, half) - crossing(rates, first - 1, first, half)};
}

model::TrialRange late_trials(const model::Phase& phase) {
  const int count = std::min(
      phase.trials.count, std::clamp(phase.trials.count / 2, 1, phase.values.measure.late_trials));
  return {phase.trials.end() - count, count};
}

NucleusTrials::NucleusTrials(std::span<const float> rates, const model::MeasureSettings& settings)
    : rates_(rates), settings_(settings) {}

std::span<const float> NucleusTrials::profile(int trial) const {
  const auto bins = static_cast<std::size_t>(model::stage_length / settings_.bin_width);
  return rates_.subspan(static_cast<std::size_t>(trial) * bins, bins);
}

Series NucleusTrials::mean_profile(model::TrialRange trials) const {
  Series mean;
  for (int trial = trials.first; trial < trials.end(); ++trial) add_to(mean, profile(trial));
  for (double& rate : mean) rate /= trials.count;
  return mean;
}

double NucleusTrials::spikes(int trial) const {
  return std::round(moments_of(profile(trial)).sum * settings_.bin_width / model::steps_per_second);
}

bool NucleusTrials::responds(int trial) const { return spikes(trial) >= settings_.response_spikes; }

double NucleusTrials::first_spike(model::TrialRange trials) const {
  for (int done = 0; done < trials.count; ++done) {
    if (spikes(trials.first + done) > 0) return done + 1;
  }
  return HUGE_VAL;
}

double reached_by_half(Series trials) {
  if (trials.empty()) return undefined;
  const auto middle = trials.begin() + (std::ssize(trials) - 1) / 2;
  std::nth_element(trials.begin(), middle, trials.end());
  return std::isinf(*middle) ? undefined : *middle;
}

}  // namespace blinksweep::measures
