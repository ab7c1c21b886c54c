#include <algorithm>
#include <cstdint>

#include "blinksweep/measures/measure.hpp"
#include "blinksweep/measures/statistics.hpp"

namespace blinksweep::measures {
namespace {

class FirstTrialActivity : public GranularMeasure {
 public:
  explicit FirstTrialActivity(const model::Parameters& parameters)
      : settings_(parameters.measure),
        tone_duration_(parameters.cs.duration),
        granule_cells_(static_cast<double>(model::granule_cells(parameters))),
        golgi_cells_(parameters.ring.clusters),
        active_(model::granule_layout(parameters).rows()) {}

  void on_step(const model::GranularReport& report) override {
    if (report.moment.trial != 0) return;
    const int time = report.moment.time;
    const bool in_stage = report.moment.in_stage();

    const double granule_rate =
        static_cast<double>(report.granule_spikes) / granule_cells_ * model::steps_per_second;
    if (time < settings_.onset) {
      onset_.add(granule_rate);
    } else if (in_stage) {
      stage_.add(granule_rate);
      golgi_.add(model::count_bits(report.golgi) / golgi_cells_ * model::steps_per_second);
    } else {
      break_.add(granule_rate);
    }

    bin_spikes_ += report.granule_spikes;
    if ((time + 1) % fixed_bin_width == 0) {
      if (time >= fixed_bin_width && time + 1 <= tone_duration_)
        tone_bins_.add(static_cast<double>(bin_spikes_));
      bin_spikes_ = 0;
    }

    const std::vector<model::RowBits> fired = report.granule.rows();
    std::transform(active_.begin(), active_.end(), fired.begin(), active_.begin(),
                   std::bit_or<model::RowBits>());
    if ((time + 1) % settings_.activation_bin != 0) return;
    // The first bin holds the onset's burst, and is left out.
    if (time >= settings_.activation_bin) {
      (in_stage ? stage_activation_ : break_activation_)
          .add(model::count_bits(active_) / granule_cells_);  // Eq. 18
    }
    std::ranges::fill(active_, 0);
  }

  void write(const model::Parameters& /*point*/, Measurements& measurements) const override {
    const auto write_mean = [&](const char* name, const Moments& moments) {
      measurements[name] = {static_cast<float>(moments.mean())};
    };
    write_mean("gr_rate_onset", onset_);
    write_mean("gr_rate_trial", stage_);
    write_mean("gr_rate_break", break_);
    write_mean("go_rate_trial", golgi_);
    write_mean("activation_trial", stage_activation_);
    write_mean("activation_break", break_activation_);
    measurements["gr_ripple"] = {
        static_cast<float>(tone_bins_.count < 2 ? undefined : tone_bins_.variety())};
  }

 private:
  model::MeasureSettings settings_;
  double tone_duration_;
  double granule_cells_;
  double golgi_cells_;
  std::vector<model::RowBits> active_;  // the cells that have fired in this bin
  Moments onset_, stage_, break_, golgi_, stage_activation_, break_activation_;
  std::int64_t bin_spikes_ = 0;
  Moments
      tone_bins_;  // the spikes in each whole bin of the tone but the first, which has the onset
};

}  // namespace

std::unique_ptr<GranularMeasure> first_trial_activity(const model::Parameters& parameters,
                                                      model::Seed /*seed*/) {
  return std::make_unique<FirstTrialActivity>(parameters);
}

}  // namespace blinksweep::measures
