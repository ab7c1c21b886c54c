#include <algorithm>
#include <cstdint>
#include <utility>

#include "blinksweep/measures/measure.hpp"
#include "blinksweep/measures/smoothing.hpp"

namespace blinksweep::measures {
namespace {

/// Can time be read from the clusters? Each bin has a pattern of cluster counts. This is its mean
/// correlation with the same bin of the trial before, less that with distant bins of that trial.
class TimeContrast : public GranularMeasure {
 public:
  explicit TimeContrast(const model::Parameters& parameters)
      : settings_(parameters.measure),
        counts_(static_cast<std::size_t>(parameters.ring.clusters)),
        current_(stage_bins(parameters)),
        previous_(current_) {}

  void on_step(const model::GranularReport& report) override {
    if (!report.moment.in_stage() || report.moment.trial >= settings_.reproducibility_trials)
      return;
    std::transform(counts_.begin(), counts_.end(), report.cluster_spikes.begin(), counts_.begin(),
                   std::plus<>());
    const int end = report.moment.time + 1;
    if (end % settings_.bin_width != 0) return;

    Series& pattern = current_[static_cast<std::size_t>(end / settings_.bin_width - 1)];
    pattern.assign(counts_.begin(), counts_.end());
    if (!standardise(pattern)) pattern.clear();
    std::ranges::fill(counts_, 0);
    if (end == model::stage_length) finish_trial();
  }

  void write(const model::Parameters& /*point*/, Measurements& measurements) const override {
    measurements["time_contrast"] = {static_cast<float>(same_.mean() - distant_.mean())};
  }

 private:
  void finish_trial() {
    for (std::size_t bin = 0; bin < current_.size(); ++bin) {
      if (!current_[bin].empty() && !previous_[bin].empty()) {
        same_.add(dot(current_[bin], previous_[bin]));
      }
    }
    add_distant(current_, previous_);
    add_distant(previous_, current_);
    std::swap(current_, previous_);
  }

  /// Pairs each bin of `later` with the far earlier bins of `earlier`, through their running sum.
  void add_distant(const std::vector<Series>& later, const std::vector<Series>& earlier) {
    const auto lag = static_cast<std::size_t>((settings_.contrast_lag + settings_.bin_width - 1) /
                                              settings_.bin_width);
    Series sum(counts_.size());
    double patterns = 0;
    for (std::size_t bin = lag; bin < later.size(); ++bin) {
      const Series& joining = earlier[bin - lag];
      std::transform(joining.begin(), joining.end(), sum.begin(), sum.begin(), std::plus<>());
      patterns += joining.empty() ? 0 : 1;
      if (!later[bin].empty()) distant_ += {.count = patterns, .sum = dot(later[bin], sum)};
    }
  }

  model::MeasureSettings settings_;
  std::vector<std::int32_t> counts_;
  std::vector<Series> current_;  // standardised patterns by bin; empty where one is flat
  std::vector<Series> previous_;
  Moments same_, distant_;
};

}  // namespace

std::unique_ptr<GranularMeasure> time_contrast(const model::Parameters& parameters,
                                               model::Seed /*seed*/) {
  return std::make_unique<TimeContrast>(parameters);
}

}  // namespace blinksweep::measures
