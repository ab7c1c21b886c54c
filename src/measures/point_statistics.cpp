#include "blinksweep/measures/point_statistics.hpp"

#include <algorithm>
#include <array>
#include <cmath>
#include <stdexcept>

#include "blinksweep/measures/measure_table.hpp"
#include "blinksweep/support/lookup.hpp"

namespace blinksweep::measures {

const Estimate& estimate_named(const std::vector<NamedEstimate>& estimates, std::string_view name) {
  if (const NamedEstimate* named = find_named(estimates, name)) return named->estimate;
  throw std::out_of_range("no measure is named " + std::string(name));
}

PointSample::PointSample(const model::Parameters& parameters)
    : protocol_(parameters), pool_(protocol_) {
  for (std::size_t phase = 0; phase < protocol_.named_phases().size(); ++phase)
    phase_pools_.emplace_back(protocol_, phase);
}

void PointSample::add(std::size_t realization, const Measurements& measurements) {
  pool_.add(measurements);
  for (Pool& pool : phase_pools_) pool.add(measurements);
  const double firing = moments_of(measurements.at("matching_index")).count;
  silent_clusters_ += static_cast<std::size_t>(protocol_.start().ring.clusters - firing);
  realizations_.push_back(realization);
  for (const auto& [name, values] : measurements) recorded_in_[name].push_back(realization);
}

const std::vector<std::size_t>& PointSample::recorded_in(std::string_view dataset) const {
  static const std::vector<std::size_t> none;
  const auto found = recorded_in_.find(dataset);
  return found == recorded_in_.end() ? none : found->second;
}

PoolSum PointSample::sum_of(std::span<const std::size_t> realizations,
                            std::span<const std::size_t> sample) const {
  std::vector<std::size_t> places;
  places.reserve(sample.size());
  for (const std::size_t drawn : sample) {
    const auto found = std::ranges::lower_bound(realizations_, realizations[drawn]);
    places.push_back(static_cast<std::size_t>(found - realizations_.begin()));
  }
  return pool_.sum(places);
}

std::vector<NamedEstimate> PointSample::estimates(std::uint64_t seed) const {
  // A measure is resampled from the realizations that have it, which is nearly always all.
  std::map<std::vector<std::size_t>, std::vector<Estimate>> by_realizations;
  std::vector<NamedEstimate> named;
  for (const MeasureInfo& measure : measure_table()) {
    const auto& among = measure.dataset.empty() ? realizations_ : recorded_in(measure.dataset);
    std::vector<Estimate>& estimates = by_realizations[among];
    if (estimates.empty()) {
      estimates = bootstrap(among.size(), seed, [&](std::span<const std::size_t> sample) {
        return sum_of(among, sample).values();
      });
    }
    named.push_back({measure.name, estimates[named.size()]});
  }
  return named;
}

std::vector<PhaseEstimates> PointSample::phase_estimates(std::uint64_t seed) const {
  std::vector<PhaseEstimates> all;
  for (const Pool& pool : phase_pools_) {
    const model::Phase& phase = protocol_.phases()[all.size()];
    const auto estimates =
        bootstrap(realizations_.size(), seed,
                  [&](std::span<const std::size_t> sample) { return pool.sum(sample).values(); });
    all.push_back({phase.name, phase.trials, {}});
    for (std::size_t row = 0; row < estimates.size(); ++row)
      all.back().estimates.push_back({measure_table(Scope::phase)[row].name, estimates[row]});
  }
  return all;
}

std::optional<bool> has_saturated(const std::vector<NamedEstimate>& estimates) {
  const Estimate& change = estimate_named(estimates, "efficiency_change");
  const double band =
      saturation_tolerance * std::abs(estimate_named(estimates, "efficiency").value);
  if (change.low > -band && change.high < band) return true;
  if (change.low > 0 || change.high < 0) return false;
  return std::nullopt;
}

Correlation correlate(std::span<const PointSample> points, std::uint64_t seed) {
  std::vector<std::size_t> common = points.front().realizations();
  for (const PointSample& point : points) {
    std::erase_if(common, [&](std::size_t realization) {
      return !std::ranges::binary_search(point.realizations(), realization);
    });
  }

  constexpr std::array names{"r",
                             "spearman",
                             "r_matching_sd",
                             "r_time_contrast",
                             "partial_r",
                             "partial_r_matching_sd",
                             "partial_r_time_contrast"};
  const auto estimates = bootstrap(common.size(), seed, [&](std::span<const std::size_t> sample) {
    if (points.size() < fewest_correlated_points) return Series(names.size(), undefined);
    // Points share their random numbers, so every point gets the same draw of realizations.
    Series variety;
    Series spread;
    Series contrast;
    Series efficiency;
    Series rate;
    for (const PointSample& point : points) {
      const PoolSum sum = point.sum_of(common, sample);
      variety.push_back(sum.value("variety"));
      spread.push_back(sum.value("matching_sd"));
      contrast.push_back(sum.value("time_contrast"));
      efficiency.push_back(sum.value("efficiency"));
      rate.push_back(sum.value("gr_rate_trial"));
    }
    const auto partial = [&](const Series& predictor) {
      // Holding the rate constant uses up one point.
      if (points.size() == fewest_correlated_points) return undefined;
      return partial_correlation(predictor, efficiency, rate);
    };
    return Series{pearson(variety, efficiency),
                  spearman(variety, efficiency),
                  pearson(spread, efficiency),
                  pearson(contrast, efficiency),
                  partial(variety),
                  partial(spread),
                  partial(contrast)};
  });

  Correlation correlation{common.size(), {}};
  for (std::size_t i = 0; i < names.size(); ++i) {
    correlation.estimates.push_back({names[i], estimates[i]});
  }
  return correlation;
}

}  // namespace blinksweep::measures
