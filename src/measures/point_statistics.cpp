#include "blinksweep/measures/point_statistics.hpp"

#include <algorithm>
#include <array>
#include <cmath>

#include "blinksweep/measures/bootstrap.hpp"
#include "blinksweep/measures/jackknife.hpp"
#include "measures/common_realizations.hpp"

namespace blinksweep::measures {
namespace {

/// What is correlated, by point.
struct Columns {
  Series variety, spread, contrast, efficiency, rate;
};

/// Points share their random numbers, so every point gets the same sample of the realizations.
Columns columns_at(std::span<CommonSampler> points, std::span<const std::size_t> sample) {
  Columns columns;
  for (CommonSampler& point : points) {
    const PoolSum sum = point.pool().sum(point.in_pool(sample));
    columns.variety.push_back(sum.value("variety"));
    columns.spread.push_back(sum.value("matching_sd"));
    columns.contrast.push_back(sum.value("time_contrast"));
    columns.efficiency.push_back(sum.value("efficiency"));
    columns.rate.push_back(sum.value("gr_rate_trial"));
  }
  return columns;
}

/// Of V with L_e*. It takes thousands of samples, so it sums nothing else.
Estimate rank_correlation(std::span<CommonSampler> points, std::uint64_t seed,
                          std::uint32_t resamples) {
  const std::size_t matching = row_named(measure_table(), "matching_mean");
  Series variety(points.size());
  Series efficiency(points.size());
  Series scratch;
  const auto statistic = [&](std::span<const std::size_t> sample) {
    for (std::size_t i = 0; i < points.size(); ++i) {
      const std::span<const std::size_t> drawn = points[i].in_pool(sample);
      variety[i] = points[i].pool().moments(drawn, matching).variety();
      efficiency[i] = points[i].pool().late_response(drawn, scratch).efficiency;
    }
    return Series{spearman(variety, efficiency)};
  };
  return correlation_bounds.limit(
      bootstrap(points.front().size(), seed, statistic, resamples).front());
}

}  // namespace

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
  for (const auto& [name, values] : measurements) ++recorded_[name];
}

std::size_t PointSample::recorded(std::string_view dataset) const {
  const auto found = recorded_.find(dataset);
  return found == recorded_.end() ? 0 : found->second;
}

std::vector<NamedEstimate> PointSample::estimates(std::uint64_t seed) const {
  return estimates_of(pool_, seed);
}

std::vector<PhaseEstimates> PointSample::phase_estimates(std::uint64_t seed) const {
  std::vector<PhaseEstimates> all;
  for (const Pool& pool : phase_pools_) {
    const model::Phase& phase = protocol_.phases()[all.size()];
    all.push_back({phase.name, phase.trials, estimates_of(pool, seed)});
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

Correlation correlate(const Points& points, std::uint64_t seed) {
  const Realizations common = done_at_all(points);
  Correlation correlation{common.size(), {}};
  std::vector<CommonSampler> samplers;
  const std::size_t variety = row_named(measure_table(), "variety");
  for (const PointSample* point : points)
    correlation.unbounded_points +=
        samplers.emplace_back(*point, common).is_unbounded(variety) ? 1 : 0;

  constexpr std::array names{"r",         "r_matching_sd",         "r_time_contrast",
                             "partial_r", "partial_r_matching_sd", "partial_r_time_contrast"};
  const bool enough = points.size() >= fewest_correlated_points;
  const Jackknife jackknife(common.size(), [&](std::span<const std::size_t> sample) {
    if (!enough) return Series(names.size(), undefined);
    const Columns at = columns_at(samplers, sample);
    const auto plain = [&](const Series& predictor) { return pearson(predictor, at.efficiency); };
    const auto partial = [&](const Series& predictor) {
      // Holding the rate constant uses up one point.
      if (points.size() == fewest_correlated_points) return undefined;
      return partial_correlation(predictor, at.efficiency, at.rate);
    };
    return Series{plain(at.variety),   plain(at.spread),   plain(at.contrast),
                  partial(at.variety), partial(at.spread), partial(at.contrast)};
  });

  const bool bounded = correlation.unbounded_points == 0;
  for (std::size_t i = 0; i < names.size(); ++i) {
    const bool of_variety = i % 3 == 0;  // r and partial_r
    correlation.estimates.push_back({names.at(i), of_variety && !bounded
                                                      ? Estimate{jackknife.values()[i]}
                                                      : jackknife.correlation(i)});
  }
  const bool resample = bounded && !std::isnan(jackknife.values().front());
  const Estimate ranks =
      enough ? rank_correlation(samplers, seed, resample ? default_resamples : 0) : Estimate{};
  correlation.estimates.insert(correlation.estimates.begin() + 1, {"spearman", ranks});
  return correlation;
}

}  // namespace blinksweep::measures
