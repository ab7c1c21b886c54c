#include <algorithm>
#include <cstddef>
#include <cstdint>
#include <functional>
#include <memory>
#include <span>
#include <utility>
#include <vector>

#include "blinksweep/measures/measure.hpp"
#include "blinksweep/measures/statistics.hpp"

namespace blinksweep::measures {
namespace {

/// Do the clusters differ in their time courses? This is the mean correlation of a cluster's rate
/// with its own in the next trial, less that with every cluster's. What all clusters share counts
/// in both, and noise in neither.
class PatternVariety : public GranularMeasure {
 public:
  explicit PatternVariety(const model::Parameters& parameters)
      : trials_(parameters.measure.reproducibility_trials),
        counts_(static_cast<std::size_t>(parameters.ring.clusters)),
        current_(counts_.size() * bins),
        previous_(current_),
        varied_before_(counts_.size()) {}

  void on_step(const model::GranularReport& report) override {
    if (!report.moment.in_stage() || report.moment.trial >= trials_) return;
    std::transform(counts_.begin(), counts_.end(), report.cluster_spikes.begin(), counts_.begin(),
                   std::plus<>());
    const int end = report.moment.time + 1;
    if (end % fixed_bin_width != 0) return;

    const auto bin = static_cast<std::size_t>(end / fixed_bin_width - 1);
    for (std::size_t cluster = 0; cluster < counts_.size(); ++cluster)
      current_[cluster * bins + bin] = std::exchange(counts_[cluster], 0);
    if (end == model::stage_length) finish_trial();
  }

  void write(const model::Parameters& /*point*/, Measurements& measurements) const override {
    measurements["pattern_variety"] = {static_cast<float>(by_pair_.mean())};
  }

 private:
  static constexpr std::size_t bins = model::stage_length / fixed_bin_width;

  /// A cluster that is flat in either trial has no correlation, and is left out of that pair.
  void finish_trial() {
    Moments own;
    Series sum_now(bins);
    Series sum_before(bins);
    for (std::size_t cluster = 0; cluster < counts_.size(); ++cluster) {
      const auto now = std::span(current_).subspan(cluster * bins, bins);
      const auto before = std::span(previous_).subspan(cluster * bins, bins);
      const bool varies = standardise(now);
      if (varies && varied_before_[cluster]) {
        own.add(dot(now, before));
        add_to(sum_now, now);
        add_to(sum_before, before);
      }
      varied_before_[cluster] = varies;
    }
    by_pair_.add(own.mean() - ratio(dot(sum_now, sum_before), own.count * own.count));
    std::swap(current_, previous_);
  }

  int trials_;
  std::vector<std::int32_t> counts_;  // in this bin
  Series current_, previous_;         // [cluster][bin]; standardised once the trial has ended
  std::vector<bool> varied_before_;
  Moments by_pair_;
};

}  // namespace

std::unique_ptr<GranularMeasure> pattern_variety(const model::Parameters& parameters,
                                                 model::Seed /*seed*/) {
  return std::make_unique<PatternVariety>(parameters);
}

}  // namespace blinksweep::measures
