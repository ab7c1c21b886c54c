#include "blinksweep/measures/point_statistics.hpp"

#include <algorithm>
#include <array>
#include <iterator>
#include <stdexcept>
#include <utility>

#include "blinksweep/measures/response.hpp"
#include "blinksweep/measures/smoothing.hpp"

namespace blinksweep::measures {
namespace {

enum class Trials { none, first, late };

/// A measure that is the plain mean of a dataset, over realizations and the trials given.
struct Scalar {
  const char* name;
  const char* dataset;
  Trials trials;
};

constexpr std::array<Scalar, 16> scalars{{
    {"time_contrast", "time_contrast", Trials::none},
    {"late_io_excitation", "io_excitation", Trials::late},
    {"late_io_inhibition", "io_inhibition", Trials::late},
    {"gr_rate_onset", "gr_rate_onset", Trials::none},
    {"gr_rate_trial", "gr_rate_trial", Trials::none},
    {"gr_rate_break", "gr_rate_break", Trials::none},
    {"go_rate_trial", "go_rate_trial", Trials::none},
    {"activation_trial", "activation_trial", Trials::none},
    {"activation_break", "activation_break", Trials::none},
    {"first_pc_rate", "pc_rate", Trials::first},
    {"late_pc_rate", "pc_rate", Trials::late},
    {"first_io_rate", "io_rate", Trials::first},
    {"late_io_rate", "io_rate", Trials::late},
    {"late_pf_weight", "pf_weight", Trials::late},
    {"late_ltd", "ltd", Trials::late},
    {"late_ltp", "ltp", Trials::late},
}};
enum : std::size_t { contrast_scalar, excitation_scalar, inhibition_scalar };

void add_to(Series& sum, const Series& term) {
  sum.resize(term.size());
  std::transform(sum.begin(), sum.end(), term.begin(), sum.begin(), std::plus<>());
}

/// The mean of `count` rows of `width` values, from row `first`. Empty if there are no such rows.
Series mean_row(const std::vector<float>& rows, std::size_t width, int first, int count) {
  if (first < 0) return {};
  Series mean(width);
  const auto values = std::span(rows).subspan(static_cast<std::size_t>(first) * width,
                                              static_cast<std::size_t>(count) * width);
  for (std::size_t i = 0; i < values.size(); ++i) mean[i % width] += values[i];
  for (double& value : mean) value /= count;
  return mean;
}

Response mean_response(Series summed, const Digest& digest, const Series& puff) {
  if (summed.empty()) return {undefined, undefined, undefined};
  for (double& rate : summed) rate /= static_cast<double>(digest.first_responses.size());
  return response_of(summed, puff);
}

/// The first trial by which the nucleus has fired in at least half of the realizations.
double median_first_response(Series trials) {
  if (trials.empty()) return undefined;
  const auto middle = trials.begin() + (std::ssize(trials) - 1) / 2;
  std::nth_element(trials.begin(), middle, trials.end());
  return std::isinf(*middle) ? undefined : *middle;
}

double centre_of_mass(const Series& rate, double bin_width) {
  double moment = 0;
  for (std::size_t bin = 0; bin < rate.size(); ++bin) {
    moment += rate[bin] * (static_cast<double>(bin) + 0.5) * bin_width;
  }
  return ratio(moment, moments_of(rate).sum);
}

std::vector<std::pair<const char*, double>> measures_of(const Digest& digest, const Series& puff,
                                                        double bin_width) {
  const Response late = mean_response(digest.late_nucleus, digest, puff);
  const Response earlier = mean_response(digest.earlier_nucleus, digest, puff);
  const Moments& matching = digest.matching;
  std::vector<std::pair<const char*, double>> values{
      {"variety", matching.variety()},
      {"matching_mean", matching.mean()},
      {"matching_sd", matching.deviation()},
      {"well_matched", ratio(matching.positive, matching.count)},
      {"timing", late.timing},
      {"strength", late.strength},
      {"efficiency", late.efficiency},
      {"naive_efficiency", mean_response(digest.first_nucleus, digest, puff).efficiency},
      {"efficiency_change", late.efficiency - earlier.efficiency},
      {"response_trial", median_first_response(digest.first_responses)},
      {"response_centre", centre_of_mass(digest.late_nucleus, bin_width)},
      {"group_ratio", ratio(matching.positive, matching.count - matching.positive)},
      {"input_variety", digest.input_matching.variety()},
      {"input_matching_mean", digest.input_matching.mean()},
      {"reproducibility", digest.reproducibility.mean()},
      {"learning_progress",  // eq:LPD
       ratio(digest.scalars[inhibition_scalar].sum,
             std::abs(digest.scalars[excitation_scalar].sum))},
  };
  for (std::size_t i = 0; i < scalars.size(); ++i) {
    values.emplace_back(scalars[i].name, digest.scalars[i].mean());
  }
  return values;
}

}  // namespace

const Estimate& estimate_named(const std::vector<NamedEstimate>& estimates, std::string_view name) {
  for (const NamedEstimate& named : estimates) {
    if (named.name == name) return named.estimate;
  }
  throw std::out_of_range("no measure is named " + std::string(name));
}

Digest& Digest::operator+=(const Digest& other) {
  matching += other.matching;
  input_matching += other.input_matching;
  reproducibility += other.reproducibility;
  for (std::size_t i = 0; i < scalars.size(); ++i) scalars[i] += other.scalars[i];
  add_to(first_nucleus, other.first_nucleus);
  add_to(late_nucleus, other.late_nucleus);
  add_to(earlier_nucleus, other.earlier_nucleus);
  first_responses.insert(first_responses.end(), other.first_responses.begin(),
                         other.first_responses.end());
  return *this;
}

PointSample::PointSample(const model::Parameters& parameters)
    : trials_(parameters.trials),
      late_trials_(late_trial_count(parameters)),
      bin_width_(parameters.measure.bin_width),
      puff_(puff_by_bin(parameters, model::stage_length)) {}

void PointSample::add(std::size_t realization, const Measurements& measurements) {
  Digest digest;
  const std::vector<float>& matching = measurements.at("matching_index");
  digest.matching = moments_of(matching);
  digest.input_matching = moments_of(measurements.at("input_matching_index"));
  digest.reproducibility = moments_of(measurements.at("reproducibility"));
  silent_clusters_ += matching.size() - static_cast<std::size_t>(digest.matching.count);

  const std::vector<float>& nucleus = measurements.at("cn_rate");
  const std::size_t bins = puff_.size();
  const int first_late = trials_ - late_trials_;
  for (const Scalar& scalar : scalars) {
    std::span<const float> values = measurements.at(scalar.dataset);
    const std::size_t per_trial = values.size() / (nucleus.size() / bins);
    if (scalar.trials == Trials::first) values = values.first(per_trial);
    if (scalar.trials == Trials::late) {
      values = values.first(static_cast<std::size_t>(trials_) * per_trial)
                   .subspan(static_cast<std::size_t>(first_late) * per_trial);
    }
    digest.scalars.push_back(moments_of(values));
  }

  digest.first_nucleus = mean_row(nucleus, bins, 0, 1);
  digest.late_nucleus = mean_row(nucleus, bins, first_late, late_trials_);
  digest.earlier_nucleus = mean_row(nucleus, bins, first_late - late_trials_, late_trials_);
  const auto spike =
      std::find_if(nucleus.begin(), nucleus.end(), [](float rate) { return rate > 0; });
  const auto trial = (spike - nucleus.begin()) / std::ssize(puff_);
  digest.first_responses = {trial < trials_ ? static_cast<double>(trial + 1) : HUGE_VAL};

  realizations_.push_back(realization);
  digests_.push_back(std::move(digest));
}

Digest PointSample::sum_of(std::span<const std::size_t> indices) const {
  Digest sum;
  sum.scalars.resize(scalars.size());
  for (const std::size_t index : indices) sum += digests_[index];
  return sum;
}

std::vector<NamedEstimate> PointSample::estimates(std::uint64_t seed) const {
  const auto estimates = bootstrap(digests_.size(), seed, [&](std::span<const std::size_t> sample) {
    Series values;
    for (const auto& [name, value] : measures_of(sum_of(sample), puff_, bin_width_)) {
      values.push_back(value);
    }
    return values;
  });
  std::vector<NamedEstimate> named;
  for (const auto& [name, value] : measures_of(sum_of({}), puff_, bin_width_)) {
    named.push_back({name, estimates[named.size()]});
  }
  return named;
}

PointSample::Headline PointSample::headline(std::span<const std::size_t> realizations) const {
  std::vector<std::size_t> indices;
  for (const std::size_t realization : realizations) {
    const auto found = std::lower_bound(realizations_.begin(), realizations_.end(), realization);
    indices.push_back(static_cast<std::size_t>(found - realizations_.begin()));
  }
  const Digest sum = sum_of(indices);
  return {sum.matching.variety(), sum.matching.deviation(), sum.scalars[contrast_scalar].mean(),
          mean_response(sum.late_nucleus, sum, puff_).efficiency};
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
      return !std::binary_search(point.realizations().begin(), point.realizations().end(),
                                 realization);
    });
  }

  constexpr std::size_t fewest_points = 3;
  constexpr std::array names{"r", "spearman", "r_matching_sd", "r_time_contrast"};
  const auto estimates = bootstrap(common.size(), seed, [&](std::span<const std::size_t> sample) {
    if (points.size() < fewest_points) return Series(names.size(), undefined);
    // Points share their random numbers, so every point gets the same draw of realizations.
    std::vector<std::size_t> drawn;
    for (const std::size_t index : sample) drawn.push_back(common[index]);
    Series variety;
    Series spread;
    Series contrast;
    Series efficiency;
    for (const PointSample& point : points) {
      const PointSample::Headline headline = point.headline(drawn);
      variety.push_back(headline.variety);
      spread.push_back(headline.matching_sd);
      contrast.push_back(headline.time_contrast);
      efficiency.push_back(headline.efficiency);
    }
    return Series{pearson(variety, efficiency), spearman(variety, efficiency),
                  pearson(spread, efficiency), pearson(contrast, efficiency)};
  });

  Correlation correlation{common.size(), {}};
  for (std::size_t i = 0; i < names.size(); ++i) {
    correlation.estimates.push_back({names[i], estimates[i]});
  }
  return correlation;
}

}  // namespace blinksweep::measures
