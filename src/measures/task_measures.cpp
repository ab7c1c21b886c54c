#include "blinksweep/measures/task_measures.hpp"

#include <set>
#include <stdexcept>

#include "blinksweep/measures/measure_table.hpp"
#include "blinksweep/measures/smoothing.hpp"
#include "blinksweep/model/protocol.hpp"

namespace blinksweep::measures {

TaskMeasures::TaskMeasures(const model::Parameters& parameters, model::Seed seed)
    : parameters_(parameters) {
  std::set<MakeMeasure*> made;
  for (const DatasetInfo& dataset : dataset_table()) {
    if (made.insert(dataset.observer).second)
      measures_.push_back(dataset.observer(parameters, seed));
  }
}

void TaskMeasures::on_step(const model::StepReport& report) {
  for (const auto& measure : measures_) measure->on_step(report);
}

Measurements TaskMeasures::results() const {
  Measurements measurements;
  for (const auto& measure : measures_) measure->write(parameters_, measurements);
  for (const DatasetInfo& dataset : dataset_table()) {
    if (!measurements.contains(dataset.name))
      throw std::logic_error("no observer wrote " + dataset.name);
  }
  return measurements;
}

double TaskMeasures::bytes(const model::Parameters& parameters) {
  const auto bins = static_cast<double>(stage_bins(parameters));
  const double samples = double{model::stage_length} / parameters.measure.sample_interval;
  const double counted_steps = model::stage_length + 5 * parameters.measure.kernel_width;
  const double per_cluster = 2 * counted_steps + 8 * samples + 64 * bins;
  return per_cluster * parameters.ring.clusters + 80 * (bins + 1) * model::all_trials(parameters);
}

}  // namespace blinksweep::measures
