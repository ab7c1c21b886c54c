#include "blinksweep/results/record.hpp"

#include <algorithm>
#include <cmath>
#include <limits>
#include <span>
#include <stdexcept>

#include "blinksweep/design/first_release.hpp"
#include "blinksweep/measures/eyelid_trials.hpp"
#include "blinksweep/measures/measure_table.hpp"
#include "blinksweep/measures/smoothing.hpp"
#include "blinksweep/results/format.hpp"
#include "blinksweep/support/errors.hpp"
#include "blinksweep/support/lookup.hpp"

namespace blinksweep::results {
namespace {

std::vector<store::Dimension> dimensions_of(const model::Parameters& parameters) {
  const double width = parameters.measure.bin_width;
  std::vector<store::Dimension> dimensions{
      {"cluster", "", "granule cluster", static_cast<std::size_t>(parameters.ring.clusters)},
      {"trial", "", "trial, through all phases",
       static_cast<std::size_t>(model::all_trials(parameters)), 1},
      {"bin", "ms", "middle of the bin, from the tone's onset", measures::stage_bins(parameters),
       width / 2, width}};
  if (model::has_eyelid(parameters)) {
    dimensions.push_back({"eyelid_time", "ms", "time from the tone's onset",
                          measures::eyelid_samples, measures::eyelid_interval,
                          measures::eyelid_interval});
  }
  return dimensions;
}

/// A point whose record is as large in every dimension as any of the design's.
model::Parameters largest_point(const design::Design& design) {
  model::Parameters largest = design.parameters(0);
  largest.protocol.clear();
  largest.trials = largest.extinction_trials = 0;
  for (std::size_t point = 0; point < design.points(); ++point) {
    const model::Parameters parameters = design.parameters(point);
    largest.ring.clusters = std::max(largest.ring.clusters, parameters.ring.clusters);
    largest.trials = std::max(largest.trials, model::all_trials(parameters));
    largest.eyelid.gain = std::max(largest.eyelid.gain, parameters.eyelid.gain);
  }
  return largest;
}

store::Schema schema_with(const design::Design& design, const model::Parameters& largest,
                          const std::vector<std::string>& datasets) {
  store::Schema schema{design.points(), design.realizations, dimensions_of(largest)};
  for (const std::string& name : datasets) {
    const measures::DatasetInfo* info = measures::find_dataset(name);
    if (info == nullptr) throw UnknownContent("the dataset " + name);
    require_possible(info->is_recorded_at(largest), "eyelid.gain");
    schema.fields.push_back({name, info->dimensions(), info->unit, info->meaning});
  }
  return schema;
}

}  // namespace

store::Schema schema_of(const design::Design& design) {
  const model::Parameters largest = largest_point(design);
  std::vector<std::string> names = design::first_release::datasets();
  for (const measures::DatasetInfo& info : measures::dataset_table()) {
    if (info.is_recorded_at(largest)) add_if_new(names, info.name);
  }
  return schema_with(design, largest, names);
}

store::Schema schema_of(const design::Design& design, const store::File& file) {
  const std::vector<std::string>& first = design::first_release::datasets();
  const model::Parameters largest = largest_point(design);
  if (file.number<std::int64_t>("format_version") == 1) return schema_with(design, largest, first);
  const std::vector<std::string> names = store::RecordTable::field_names(file);
  store::Schema schema = schema_with(design, largest, names);
  for (const std::string& name : first) {
    if (!contains(names, name)) {
      throw SystemError("its list of fields lacks " + name);
    }
  }
  return schema;
}

// Only a field's first dimension differs among points, so its padding is all at its end.

store::Record to_record(const measures::Measurements& measurements, const store::Schema& schema) {
  constexpr float missing = std::numeric_limits<float>::quiet_NaN();
  store::Record record;
  for (const store::Field& field : schema.fields) {
    std::vector<float>& padded = record.emplace_back();
    const auto found = measurements.find(field.name);
    if (found == measurements.end()) continue;
    const std::vector<float>& values = found->second;
    padded.resize(store::element_count(schema.shape_of(field)), missing);
    if (values.size() > padded.size())
      throw std::logic_error(field.name + " does not fit the schema");
    // NaNs differ in their bits, by how they arose.
    std::replace_copy_if(
        values.begin(), values.end(), padded.begin(), [](float value) { return std::isnan(value); },
        missing);
  }
  return record;
}

measures::Measurements from_record(const store::Record& record, const store::Schema& schema,
                                   const model::Parameters& parameters) {
  const store::Schema own{.dimensions = dimensions_of(parameters)};
  measures::Measurements measurements;
  for (std::size_t i = 0; i < record.size(); ++i) {
    if (record[i].empty()) continue;
    const store::Field& field = schema.fields[i];
    if (!measures::find_dataset(field.name)->is_recorded_at(parameters)) continue;
    const auto values = std::span(record[i]).first(store::element_count(own.shape_of(field)));
    measurements[field.name].assign(values.begin(), values.end());
  }
  return measurements;
}

}  // namespace blinksweep::results
