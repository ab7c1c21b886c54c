#pragma once

#include <functional>
#include <iterator>
#include <map>
#include <memory>
#include <string>
#include <variant>
#include <vector>

#include "blinksweep/model/observer.hpp"
#include "blinksweep/model/parameters.hpp"
#include "blinksweep/model/random.hpp"

namespace blinksweep::measures {

/// One realization's results, by dataset name. Those by trial and bin have the bin vary fastest.
/// A dataset that was not recorded has no entry.
using Measurements = std::map<std::string, std::vector<float>, std::less<>>;

/// [ms] The bins of pattern_variety and gr_ripple, whatever measure.bin_width is.
inline constexpr int fixed_bin_width = 50;

/// An observer that reduces the spikes as they come, and keeps none.
template <class Report>
class MeasureOf : public model::ObserverOf<Report> {
 public:
  /// Called when the run of `point` has ended.
  virtual void write(const model::Parameters& point, Measurements& measurements) const = 0;

 protected:
  template <class Range>
  static std::vector<float> as_floats(const Range& values) {
    return {std::begin(values), std::end(values)};
  }
};

/// It serves all points of a job that agree in `measure.*`, so it may take any other parameter of
/// the readout only from the point that write() is given.
using GranularMeasure = MeasureOf<model::GranularReport>;
using ReadoutMeasure = MeasureOf<model::StepReport>;

// Each is given the values of the first trial.
using MakeGranularMeasure = std::unique_ptr<GranularMeasure>(const model::Parameters&, model::Seed);
using MakeReadoutMeasure = std::unique_ptr<ReadoutMeasure>(const model::Parameters&, model::Seed);
using MakeMeasure = std::variant<MakeGranularMeasure*, MakeReadoutMeasure*>;

}  // namespace blinksweep::measures
