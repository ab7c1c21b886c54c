#include "blinksweep/measures/eyelid_trials.hpp"
#include "blinksweep/measures/measure.hpp"

namespace blinksweep::measures {
namespace {

class EyelidTrace : public ReadoutMeasure {
 public:
  void on_step(const model::StepReport& report) override {
    if (report.moment.in_stage() && (report.moment.time + 1) % eyelid_interval == 0)
      closures_.push_back(static_cast<float>(report.eyelid));
  }

  void write(const model::Parameters& /*point*/, Measurements& measurements) const override {
    measurements["eyelid"] = closures_;
  }

 private:
  std::vector<float> closures_;
};

}  // namespace

std::unique_ptr<ReadoutMeasure> eyelid_trace(const model::Parameters& /*parameters*/,
                                             model::Seed /*seed*/) {
  return std::make_unique<EyelidTrace>();
}

}  // namespace blinksweep::measures
