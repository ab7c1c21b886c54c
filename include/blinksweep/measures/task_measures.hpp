#pragma once

#include <functional>
#include <map>
#include <memory>
#include <string>
#include <vector>

#include "blinksweep/model/observer.hpp"
#include "blinksweep/model/parameters.hpp"
#include "blinksweep/model/random.hpp"

namespace blinksweep::measures {

/// One realization's results, by dataset name. Those by trial and bin have the bin vary fastest.
using Measurements = std::map<std::string, std::vector<float>, std::less<>>;

/// An observer that reduces the spikes as they come, and keeps none.
class Measure : public model::Observer {
 public:
  virtual void write(Measurements& measurements) const = 0;

 protected:
  template <class Range>
  static std::vector<float> as_floats(const Range& values) {
    return {std::begin(values), std::end(values)};
  }
};

/// Rates and activation in the first trial.
std::unique_ptr<Measure> first_trial_activity(const model::Parameters& parameters);
/// M, M_in and V.
std::unique_ptr<Measure> matching(const model::Parameters& parameters, model::Seed seed);
/// R.
std::unique_ptr<Measure> reproducibility(const model::Parameters& parameters);
std::unique_ptr<Measure> time_contrast(const model::Parameters& parameters);
/// Rates, weights and currents, trial by trial.
std::unique_ptr<Measure> learning_curves(const model::Parameters& parameters);

/// All of the above.
class TaskMeasures : public model::Observer {
 public:
  TaskMeasures(const model::Parameters& parameters, model::Seed seed);

  void on_step(const model::StepReport& report) override;
  [[nodiscard]] Measurements results() const;

  /// An upper estimate of the memory that they hold.
  static double bytes(const model::Parameters& parameters);

 private:
  std::vector<std::unique_ptr<Measure>> measures_;
};

/// eq:gTOT is mossy * (transient + sustained rate) - golgi * (rates summed over the contacts).
struct ConductanceFactors {
  explicit ConductanceFactors(const model::Parameters& parameters);

  /// The first term, for each step of a trial [nS Hz].
  std::vector<double> mossy_term;
  double golgi = 0;  // [nS]
};

}  // namespace blinksweep::measures
