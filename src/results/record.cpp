#include "blinksweep/results/record.hpp"

#include <algorithm>
#include <stdexcept>

#include "blinksweep/measures/smoothing.hpp"

namespace blinksweep::results {
namespace {

/// Their order is that of the checksum, and so is part of the file format.
std::vector<store::Field> fields() {
  // clang-format off
  return {
      {"gr_rate_onset", {}, "Hz", "granule rate at the tone's onset, first trial"},
      {"gr_rate_trial", {}, "Hz", "granule rate in the rest of the trial stage, first trial"},
      {"gr_rate_break", {}, "Hz", "granule rate in the break, first trial"},
      {"go_rate_trial", {}, "Hz", "Golgi rate in the trial stage after the onset, first trial"},
      {"activation_trial", {}, "", "share of granule cells active in a bin of the trial stage, first trial"},
      {"activation_break", {}, "", "share of granule cells active in a bin of the break, first trial"},
      {"matching_index", {"cluster"}, "", "matching index M"},
      {"input_matching_index", {"cluster"}, "", "input matching index M_in"},
      {"reproducibility", {"cluster"}, "", "reproducibility R"},
      {"variety", {}, "", "variety V of this network"},
      {"time_contrast", {}, "", "correlation of cluster patterns at the same time of successive trials, less that at distant times"},
      {"pc_rate", {"trial", "bin"}, "Hz", "rate of a Purkinje cell"},
      {"cn_rate", {"trial", "bin"}, "Hz", "rate of the nucleus"},
      {"io_rate", {"trial", "bin"}, "Hz", "rate of the olive"},
      {"pf_weight", {"trial", "bin"}, "", "mean J/J_0 of the active parallel fibres"},
      {"ltd", {"trial"}, "", "change of J/J_0 by depression, mean over granule cells"},
      {"ltp", {"trial"}, "", "change of J/J_0 by potentiation, mean over granule cells"},
      {"io_excitation", {"trial"}, "pA", "mean inward current from the puff to the olive in the trial stage"},
      {"io_inhibition", {"trial"}, "pA", "mean outward current from the nucleus to the olive in the trial stage"},
  };
  // clang-format on
}

std::vector<store::Dimension> dimensions_of(const model::Parameters& parameters) {
  const double width = parameters.measure.bin_width;
  return {{"cluster", "", "granule cluster", static_cast<std::size_t>(parameters.ring.clusters)},
          {"trial", "", "trial: paired, then extinction",
           static_cast<std::size_t>(model::all_trials(parameters)), 1},
          {"bin", "ms", "middle of the bin, from the tone's onset",
           measures::stage_bins(parameters), width / 2, width}};
}

}  // namespace

store::Schema schema_of(const design::Design& design) {
  model::Parameters largest = design.parameters(0);
  largest.extinction_trials = 0;
  for (std::size_t point = 0; point < design.points(); ++point) {
    const model::Parameters parameters = design.parameters(point);
    largest.ring.clusters = std::max(largest.ring.clusters, parameters.ring.clusters);
    largest.trials = std::max(largest.trials, model::all_trials(parameters));
  }
  return {design.points(), design.realizations, dimensions_of(largest), fields()};
}

// Only a field's first dimension differs among points, so its padding is all at its end.

store::Record to_record(const measures::Measurements& measurements, const store::Schema& schema) {
  constexpr float missing = std::numeric_limits<float>::quiet_NaN();
  store::Record record(schema.record_size(), missing);
  auto start = record.begin();
  for (const store::Field& field : schema.fields) {
    const std::vector<float>& values = measurements.at(field.name);
    const std::size_t size = store::element_count(schema.shape_of(field));
    if (values.size() > size) throw std::logic_error(field.name + " does not fit the schema");
    // NaNs differ in their bits, by how they arose.
    std::replace_copy_if(
        values.begin(), values.end(), start, [](float value) { return std::isnan(value); },
        missing);
    start += static_cast<std::ptrdiff_t>(size);
  }
  return record;
}

measures::Measurements from_record(const store::Record& record, const store::Schema& schema,
                                   const model::Parameters& parameters) {
  const store::Schema own{.dimensions = dimensions_of(parameters)};
  measures::Measurements measurements;
  std::span<const float> rest = record;
  for (const store::Field& field : schema.fields) {
    const auto values = rest.first(store::element_count(own.shape_of(field)));
    measurements[field.name].assign(values.begin(), values.end());
    rest = rest.subspan(store::element_count(schema.shape_of(field)));
  }
  return measurements;
}

}  // namespace blinksweep::results
