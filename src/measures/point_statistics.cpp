#include "blinksweep/measures/point_statistics.hpp"

#include <algorithm>
#include <array>
#include <cmath>

#include "blinksweep/measures/bootstrap.hpp"
#include "blinksweep/measures/jackknife.hpp"

namespace blinksweep::measures {
namespace {

using Realizations = std::vector<std::size_t>;

Realizations done_at_all(std::span<const PointSample> points) {
  Realizations common = points.front().realizations();
  for (const PointSample& point : points) {
    std::erase_if(common, [&](std::size_t realization) {
      return !std::ranges::binary_search(point.realizations(), realization);
    });
  }
  return common;
}

bool variety_is_unbounded(const PointSample& point, const Realizations& common) {
  const Estimate mean = Jackknife(common.size(), [&](std::span<const std::size_t> sample) {
                          return Series{point.sum_of(common, sample).value("matching_mean")};
                        }).smooth(0);
  return mean.low <= 0 && mean.high >= 0;
}

/// What is correlated, by point.
struct Columns {
  Series variety, spread, contrast, efficiency, rate;
};

/// Points share their random numbers, so every point gets the same sample of the realizations.
Columns columns_at(std::span<const PointSample> points, const Realizations& common,
                   std::span<const std::size_t> sample) {
  Columns columns;
  for (const PointSample& point : points) {
    const PoolSum sum = point.sum_of(common, sample);
    columns.variety.push_back(sum.value("variety"));
    columns.spread.push_back(sum.value("matching_sd"));
    columns.contrast.push_back(sum.value("time_contrast"));
    columns.efficiency.push_back(sum.value("efficiency"));
    columns.rate.push_back(sum.value("gr_rate_trial"));
  }
  return columns;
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

Correlation correlate(std::span<const PointSample> points, std::uint64_t seed) {
  const Realizations common = done_at_all(points);
  Correlation correlation{common.size(), {}};
  for (const PointSample& point : points)
    correlation.unbounded_points += variety_is_unbounded(point, common) ? 1 : 0;

  constexpr std::array names{"r",         "r_matching_sd",         "r_time_contrast",
                             "partial_r", "partial_r_matching_sd", "partial_r_time_contrast"};
  const bool enough = points.size() >= fewest_correlated_points;
  const Jackknife jackknife(common.size(), [&](std::span<const std::size_t> sample) {
    if (!enough) return Series(names.size(), undefined);
    const Columns at = columns_at(points, common, sample);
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
  const auto of_ranks = [&](std::span<const std::size_t> sample) {
    if (!enough) return Series{undefined};
    const Columns at = columns_at(points, common, sample);
    return Series{spearman(at.variety, at.efficiency)};
  };
  const bool resample = bounded && !std::isnan(jackknife.values().front());
  const Estimate ranks =
      bootstrap(common.size(), seed, of_ranks, resample ? default_resamples : 0).front();
  correlation.estimates.insert(correlation.estimates.begin() + 1,
                               {"spearman", correlation_bounds.limit(ranks)});
  return correlation;
}

}  // namespace blinksweep::measures
