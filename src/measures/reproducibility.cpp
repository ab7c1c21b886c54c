#include <algorithm>
#include <array>
#include <cstdint>

#include "blinksweep/measures/measure.hpp"
#include "blinksweep/measures/smoothing.hpp"
#include "measures/cluster_smoothing.hpp"

namespace blinksweep::measures {
namespace {

/// Correlates each cluster's smoothed rate in successive trials (Eq. 26). One trial's counts are
/// held, and smoothed together when it ends, so that the steps between stay cheap.
class Reproducibility : public GranularMeasure {
 public:
  explicit Reproducibility(const model::Parameters& parameters)
      : trials_(parameters.measure.reproducibility_trials),
        interval_(static_cast<std::size_t>(parameters.measure.sample_interval)),
        samples_((model::stage_length + interval_ - 1) / interval_),
        correlations_(static_cast<std::size_t>(parameters.ring.clusters)),
        groups_((correlations_.size() + group_size - 1) / group_size) {
    const GaussianKernel kernel(parameters.measure.kernel_width);
    for (int distance = 0; distance <= kernel.radius(); ++distance) {
      taps_.push_back(static_cast<float>(kernel.at(distance)));
    }
    steps_ = model::stage_length + taps_.size() - 1;
    counts_.resize(steps_ * groups_ * group_size);
    previous_.resize(groups_ * samples_);
  }

  void on_step(const model::GranularReport& report) override {
    if (report.moment.trial < 0 || report.moment.trial >= trials_) return;
    const auto time = static_cast<std::size_t>(report.moment.time);
    if (time < steps_) {
      std::copy(report.cluster_spikes.begin(), report.cluster_spikes.end(),
                &counts_[time * groups_ * group_size]);
    }
    if (!report.moment.ends_trial()) return;
    std::vector<Group> scratch(steps_ + taps_.size());
    std::vector<Group> rates(samples_);
    for (std::size_t group = 0; group < groups_; ++group) {
      smooth_group({&counts_[group * group_size], groups_ * group_size, steps_}, taps_, interval_,
                   scratch, rates);
      compare(group, rates);
    }
  }

  void write(const model::Parameters& /*point*/, Measurements& measurements) const override {
    std::vector<float>& values = measurements["reproducibility"];
    for (const Moments& cluster : correlations_)
      values.push_back(static_cast<float>(cluster.mean()));
  }

 private:
  using Group = ClusterGroup;
  static constexpr std::size_t group_size = Group().size();

  void compare(std::size_t group, const std::vector<Group>& rates) {
    struct Sums {
      std::array<double, group_size> now, before, now_squared, before_squared, product;
    } sums{};
    Group* const previous = &previous_[group * samples_];
    for (std::size_t sample = 0; sample < samples_; ++sample) {
      for (std::size_t i = 0; i < group_size; ++i) {
        const double now = rates[sample][i];
        const double before = previous[sample][i];
        sums.now[i] += now;
        sums.before[i] += before;
        sums.now_squared[i] += now * now;
        sums.before_squared[i] += before * before;
        sums.product[i] += now * before;
      }
      previous[sample] = rates[sample];
    }

    // A silent trial, like the zeros before the first, leaves its correlations undefined.
    const auto count = static_cast<double>(samples_);
    const std::size_t first = group * group_size;
    for (std::size_t i = 0; i < std::min(group_size, correlations_.size() - first); ++i) {
      const double spread_now = count * sums.now_squared[i] - sums.now[i] * sums.now[i];
      const double spread_before = count * sums.before_squared[i] - sums.before[i] * sums.before[i];
      const double covariance = count * sums.product[i] - sums.now[i] * sums.before[i];
      correlations_[first + i].add(ratio(covariance, std::sqrt(spread_now * spread_before)));
    }
  }

  int trials_;
  std::size_t interval_;
  std::size_t samples_;
  std::vector<Moments> correlations_;  // by cluster
  std::size_t groups_;
  std::vector<float> taps_;
  std::size_t steps_ = 0;
  std::vector<std::uint16_t> counts_;  // [time][cluster]
  std::vector<Group> previous_;        // [group][sample]
};

}  // namespace

std::unique_ptr<GranularMeasure> reproducibility(const model::Parameters& parameters,
                                                 model::Seed /*seed*/) {
  return std::make_unique<Reproducibility>(parameters);
}

}  // namespace blinksweep::measures
