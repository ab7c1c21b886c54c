#include "blinksweep/measures/pool.hpp"

#include <algorithm>
#include <cmath>
#include <functional>
#include <span>
#include <stdexcept>
#include <string>

#include "blinksweep/measures/measure_table.hpp"

namespace blinksweep::measures {
namespace {

constexpr std::size_t sums_in_moments = 4;

std::size_t row_of(std::string_view name) {
  const auto& table = measure_table();
  for (std::size_t row = 0; row < table.size(); ++row) {
    if (table[row].name == name) return row;
  }
  throw std::out_of_range("no measure is named " + std::string(name));
}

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

std::span<const float> chosen_trials(std::span<const float> values, const MeasureInfo& measure,
                                     const model::Parameters& parameters) {
  const Extent extent = find_dataset(measure.dataset)->extent;
  if (extent == Extent::single || extent == Extent::by_cluster) return values;
  const auto per_trial = std::ssize(values) / model::all_trials(parameters);
  if (measure.trials == Trials::late_extinction) {
    const int count =
        std::min(parameters.measure.late_trials, (parameters.extinction_trials + 1) / 2);
    return values.last(static_cast<std::size_t>(count * per_trial));
  }
  const int end = measure.trials == Trials::first ? 1 : parameters.trials;
  const int first = measure.trials == Trials::late ? end - late_trial_count(parameters) : 0;
  return {values.begin() + first * per_trial, values.begin() + end * per_trial};
}

}  // namespace

Pool::Pool(const Series& puff) : puff_(&puff), moments_(measure_table().size()) {}

Pool::Pool(const Series& puff, const model::Parameters& parameters,
           const Measurements& measurements)
    : Pool(puff) {
  for (std::size_t row = 0; row < moments_.size(); ++row) {
    const MeasureInfo& measure = measure_table()[row];
    if (const auto found = measurements.find(measure.dataset); found != measurements.end()) {
      moments_[row] = moments_of(chosen_trials(found->second, measure, parameters));
    }
  }

  const std::vector<float>& nucleus = measurements.at("cn_rate");
  const int late = late_trial_count(parameters);
  first_nucleus_ = mean_row(nucleus, puff.size(), 0, 1);
  late_nucleus_ = mean_row(nucleus, puff.size(), parameters.trials - late, late);
  earlier_nucleus_ = mean_row(nucleus, puff.size(), parameters.trials - 2 * late, late);
  const auto spike =
      std::find_if(nucleus.begin(), nucleus.end(), [](float rate) { return rate > 0; });
  const auto trial = (spike - nucleus.begin()) / std::ssize(puff);
  first_responses_ = {trial < parameters.trials ? static_cast<double>(trial + 1) : HUGE_VAL};
}

Pool::Pool(const Series& puff, std::span<const double> state) : Pool(puff) {
  const auto take = [&](std::size_t count) {
    const auto taken = state.first(std::min(count, state.size()));
    state = state.subspan(taken.size());
    Series values(count);
    std::copy(taken.begin(), taken.end(), values.begin());
    return values;
  };
  first_responses_ = take(1);
  for (Series* rates : {&first_nucleus_, &late_nucleus_, &earlier_nucleus_}) {
    *rates = take(puff.size());
    if (std::isnan(rates->front())) rates->clear();
  }
  for (Moments& moments : moments_) {
    const Series sums = take(sums_in_moments);
    moments = {sums[0], sums[1], sums[2], sums[3]};
  }
}

Series Pool::state() const {
  Series state{first_responses_.at(0)};
  for (Series rates : {first_nucleus_, late_nucleus_, earlier_nucleus_}) {
    rates.resize(puff_->size(), undefined);
    state.insert(state.end(), rates.begin(), rates.end());
  }
  for (const Moments& moments : moments_)
    state.insert(state.end(), {moments.count, moments.sum, moments.squares, moments.positive});
  return state;
}

std::size_t Pool::state_size(std::size_t bins) {
  return 1 + 3 * bins + sums_in_moments * measure_table().size();
}

Pool& Pool::operator+=(const Pool& other) {
  for (std::size_t row = 0; row < moments_.size(); ++row) moments_[row] += other.moments_[row];
  add_to(first_nucleus_, other.first_nucleus_);
  add_to(late_nucleus_, other.late_nucleus_);
  add_to(earlier_nucleus_, other.earlier_nucleus_);
  first_responses_.insert(first_responses_.end(), other.first_responses_.begin(),
                          other.first_responses_.end());
  return *this;
}

double Pool::value_in_row(std::size_t row) const {
  const auto formula = measure_table()[row].formula;
  return formula == nullptr ? moments_[row].mean() : formula(*this);
}

double Pool::value(std::string_view measure) const { return value_in_row(row_of(measure)); }

Series Pool::values() const {
  Series all;
  for (std::size_t row = 0; row < moments_.size(); ++row) all.push_back(value_in_row(row));
  return all;
}

const Moments& Pool::of(std::string_view measure) const { return moments_[row_of(measure)]; }

Response Pool::response_to(Series summed) const {
  if (summed.empty()) return {undefined, undefined, undefined};
  for (double& rate : summed) rate /= static_cast<double>(first_responses_.size());
  return response_of(summed, *puff_);
}

double Pool::response_trial() const {
  if (first_responses_.empty()) return undefined;
  Series trials = first_responses_;
  const auto middle = trials.begin() + (std::ssize(trials) - 1) / 2;
  std::nth_element(trials.begin(), middle, trials.end());
  return std::isinf(*middle) ? undefined : *middle;
}

double Pool::response_centre() const {
  const double bin_width = model::stage_length / static_cast<double>(puff_->size());
  double moment = 0;
  for (std::size_t bin = 0; bin < late_nucleus_.size(); ++bin) {
    moment += late_nucleus_[bin] * (static_cast<double>(bin) + 0.5) * bin_width;
  }
  return ratio(moment, moments_of(late_nucleus_).sum);
}

}  // namespace blinksweep::measures
