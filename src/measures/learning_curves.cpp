#include "blinksweep/measures/measure.hpp"
#include "blinksweep/measures/statistics.hpp"

namespace blinksweep::measures {
namespace {

class LearningCurves : public ReadoutMeasure {
 public:
  explicit LearningCurves(const model::Parameters& parameters)
      : bin_width_(parameters.measure.bin_width),
        purkinje_cells_(parameters.ring.purkinje_cells),
        granule_cells_(static_cast<double>(model::granule_cells(parameters))) {}

  void on_step(const model::StepReport& report) override {
    if (report.moment.trial < 0) return;
    trial_.ltd += report.ltd;
    trial_.ltp += report.ltp;
    trial_.puff_spikes += report.puff_spikes;
    if (report.moment.in_stage()) {
      trial_.excitation += report.olive_excitation;
      trial_.inhibition += report.olive_inhibition;
      bin_.purkinje += model::count_bits(report.purkinje);
      bin_.nucleus += report.nucleus ? 1 : 0;
      bin_.olive += report.olive ? 1 : 0;
      bin_.fibres += static_cast<double>(report.granule_spikes);
      bin_.weight += report.carried_weight;
      if ((report.moment.time + 1) % bin_width_ == 0) finish_bin();
    }
    if (report.moment.at_rest()) {
      trial_.resting_purkinje += model::count_bits(report.purkinje);
      trial_.resting_nucleus += report.nucleus ? 1 : 0;
      trial_.resting_olive += report.olive ? 1 : 0;
    }
    if (report.moment.ends_trial()) finish_trial(report);
  }

  void write(const model::Parameters& /*point*/, Measurements& measurements) const override {
    measurements.insert(by_trial_.begin(), by_trial_.end());
    measurements.insert({{"pc_rate", pc_rate_},
                         {"cn_rate", cn_rate_},
                         {"io_rate", io_rate_},
                         {"pf_weight", pf_weight_}});
  }

 private:
  void append(const char* name, double value) {
    by_trial_[name].push_back(static_cast<float>(value));
  }

  void finish_bin() {
    const double to_rate = model::steps_per_second / bin_width_;
    pc_rate_.push_back(static_cast<float>(bin_.purkinje * to_rate / purkinje_cells_));
    cn_rate_.push_back(static_cast<float>(bin_.nucleus * to_rate));
    io_rate_.push_back(static_cast<float>(bin_.olive * to_rate));
    pf_weight_.push_back(static_cast<float>(ratio(bin_.weight, bin_.fibres)));  // Eq. 34
    bin_ = {};
  }

  void finish_trial(const model::StepReport& last) {
    append("ltd", trial_.ltd / granule_cells_);
    append("ltp", trial_.ltp / granule_cells_);
    append("io_excitation", trial_.excitation / model::stage_length);
    append("io_inhibition", trial_.inhibition / model::stage_length);
    append("us_spikes", trial_.puff_spikes);
    append("mf_cn_weight",
           last.nucleus_weights.empty() ? 1 : moments_of(last.nucleus_weights).mean());
    append("us_given", last.stimuli->puff_given ? 1 : 0);
    append("us_time", last.stimuli->puff.time);
    constexpr double to_rate = model::steps_per_second / model::rest_length;
    append("pc_rate_break", trial_.resting_purkinje * to_rate / purkinje_cells_);
    append("cn_rate_break", trial_.resting_nucleus * to_rate);
    append("io_rate_break", trial_.resting_olive * to_rate);
    trial_ = {};
  }

  int bin_width_;
  double purkinje_cells_;
  double granule_cells_;
  struct {
    double purkinje, nucleus, olive, fibres, weight;
  } bin_{};
  struct {
    double ltd, ltp, excitation, inhibition, puff_spikes;
    int resting_purkinje, resting_nucleus, resting_olive;
  } trial_{};
  std::vector<float> pc_rate_, cn_rate_, io_rate_, pf_weight_;  // by bin
  Measurements by_trial_;
};

}  // namespace

std::unique_ptr<ReadoutMeasure> learning_curves(const model::Parameters& parameters,
                                                model::Seed /*seed*/) {
  return std::make_unique<LearningCurves>(parameters);
}

}  // namespace blinksweep::measures
