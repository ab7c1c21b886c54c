#include "blinksweep/measures/task_measures.hpp"

#include <algorithm>
#include <iterator>
#include <set>
#include <stdexcept>
#include <utility>
#include <variant>

#include "blinksweep/measures/eyelid_trials.hpp"
#include "blinksweep/measures/measure_table.hpp"
#include "blinksweep/measures/smoothing.hpp"
#include "blinksweep/model/parameter_key.hpp"
#include "blinksweep/model/protocol.hpp"

namespace blinksweep::measures {
namespace {

std::vector<double> settings_of(const model::Parameters& point) {
  return model::values_affecting(model::Affects::measures, point);
}

/// One of each observer of this kind.
template <class Make>
auto make_all(const model::Parameters& point, model::Seed seed) {
  std::vector<decltype(std::declval<Make*>()(point, seed))> made;
  std::set<Make*> seen;
  for (const DatasetInfo& dataset : dataset_table()) {
    const auto* make = std::get_if<Make*>(&dataset.observer);
    if (make != nullptr && dataset.is_recorded_at(point) && seen.insert(*make).second)
      made.push_back((*make)(point, seed));
  }
  return made;
}

}  // namespace

TaskMeasures::TaskMeasures(std::vector<model::Parameters> points, model::Seed seed, Granular heard)
    : points_(std::move(points)), granular_(std::move(heard)) {
  for (const model::Parameters& point : points_) {
    const model::Parameters start = model::Protocol(point).start();
    auto& shared = granular_[settings_of(point)];
    if (shared.empty())
      std::ranges::move(make_all<MakeGranularMeasure>(start, seed), std::back_inserter(shared));
    by_readout_.push_back(make_all<MakeReadoutMeasure>(start, seed));
  }
}

model::Observers TaskMeasures::observers() const {
  model::Observers all;
  for (const auto& [settings, shared] : granular_) {
    for (const auto& measure : shared) all.granular.push_back(measure.get());
  }
  for (const auto& own : by_readout_) {
    all.by_readout.emplace_back();
    for (const auto& measure : own) all.by_readout.back().push_back(measure.get());
  }
  return all;
}

Measurements TaskMeasures::results(std::size_t point) const {
  const model::Parameters& parameters = points_.at(point);
  Measurements measurements;
  for (const auto& measure : granular_.at(settings_of(parameters)))
    measure->write(parameters, measurements);
  for (const auto& measure : by_readout_[point]) measure->write(parameters, measurements);
  for (const DatasetInfo& dataset : dataset_table()) {
    if (dataset.is_recorded_at(parameters) && !measurements.contains(dataset.name))
      throw std::logic_error("no observer wrote " + dataset.name);
  }
  return measurements;
}

double TaskMeasures::bytes(std::span<const model::Parameters> points) {
  std::set<std::vector<double>> settings;
  double total = 0;
  for (const model::Parameters& point : points) {
    const auto bins = static_cast<double>(stage_bins(point));
    const double eyelid = model::has_eyelid(point) ? eyelid_samples : 0;
    total += 10 * (4 * bins + 13 + eyelid) * model::all_trials(point);
    if (!settings.insert(settings_of(point)).second) continue;
    const double samples = double{model::stage_length} / point.measure.sample_interval;
    const double counted_steps = model::stage_length + 5 * point.measure.kernel_width;
    constexpr int fixed_bins = model::stage_length / fixed_bin_width;
    total += (2 * counted_steps + 8 * samples + 64 * bins + 17 * fixed_bins) * point.ring.clusters;
  }
  return total;
}

}  // namespace blinksweep::measures
