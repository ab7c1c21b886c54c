#pragma once

#include <memory>
#include <vector>

#include "blinksweep/measures/measure.hpp"
#include "blinksweep/model/observer.hpp"
#include "blinksweep/model/parameters.hpp"
#include "blinksweep/model/random.hpp"

namespace blinksweep::measures {

/// Every observer that the table of measures names.
class TaskMeasures : public model::Observer {
 public:
  TaskMeasures(const model::Parameters& parameters, model::Seed seed);

  void on_step(const model::StepReport& report) override;
  [[nodiscard]] Measurements results() const;

  /// An upper estimate of the memory that they hold.
  static double bytes(const model::Parameters& parameters);

 private:
  model::Parameters parameters_;
  std::vector<std::unique_ptr<Measure>> measures_;
};

}  // namespace blinksweep::measures
