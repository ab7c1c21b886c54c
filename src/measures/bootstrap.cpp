#include "blinksweep/measures/bootstrap.hpp"

#include <algorithm>
#include <cmath>
#include <numeric>

#include "blinksweep/model/random.hpp"

namespace blinksweep::measures {
namespace {

/// Few realizations give fewer distinct samples than are drawn, so each is worked out only once.
class RememberedStatistics {
 public:
  RememberedStatistics(std::size_t count, std::uint32_t resamples, const Statistics& statistics)
      : statistics_(statistics) {
    const double distinct = std::pow(count, count);
    remembers_ = distinct < 2.0 * resamples;
    known_.resize(remembers_ ? static_cast<std::size_t>(std::lround(distinct)) : 1);
  }

  /// It is valid until the next call.
  const Series& of(std::span<const std::size_t> sample) {
    if (!remembers_) return known_.front() = statistics_(sample);
    // The order counts, since it can change a sum's last bit.
    std::size_t number = 0;
    for (const std::size_t drawn : sample) number = number * sample.size() + drawn;
    if (known_[number].empty()) known_[number] = statistics_(sample);
    return known_[number];
  }

 private:
  const Statistics& statistics_;
  bool remembers_ = false;
  std::vector<Series> known_;
};

using Picks = std::vector<std::size_t>;

Picks each_once(std::size_t count) {
  Picks sample(count);
  std::iota(sample.begin(), sample.end(), 0);
  return sample;
}

class Resampler {
 public:
  /// Those with different streams draw independently.
  Resampler(std::size_t count, std::uint64_t seed, std::uint32_t stream)
      : source_({seed, stream}, model::Purpose::bootstrap),
        words_(model::RandomSource::whole_batches(count)),
        sample_(count) {}

  /// It is valid until the next call.
  const Picks& draw(std::uint32_t resample) {
    source_.fill(resample, 0, 0, words_);
    for (std::size_t i = 0; i < sample_.size(); ++i)
      sample_[i] = model::to_index(words_[i], static_cast<std::uint32_t>(sample_.size()));
    return sample_;
  }

 private:
  model::RandomSource source_;
  std::vector<std::uint32_t> words_;
  Picks sample_;
};

/// The finite values that each statistic took in the resamples.
class Resampled {
 public:
  explicit Resampled(std::size_t statistics) : values_(statistics) {}

  void add(const Series& values) {
    ++resamples_;
    for (std::size_t i = 0; i < values.size(); ++i) {
      if (std::isfinite(values[i])) values_[i].push_back(values[i]);
    }
  }

  /// The median, and the ends of the middle 95%. Undefined values count as beyond both ends.
  [[nodiscard]] Estimate range(std::size_t statistic) const {
    const Series& values = values_[statistic];
    const auto defined = static_cast<double>(values.size());
    const double tail = interval_tail * resamples_ - (resamples_ - defined);
    if (tail <= 0) return {undefined, -HUGE_VAL, HUGE_VAL};
    return {quantile(values, 0.5), quantile(values, tail / defined),
            quantile(values, 1 - tail / defined)};
  }

 private:
  std::vector<Series> values_;
  double resamples_ = 0;
};

double widening_for(std::size_t count) {
  constexpr double normal_reach = 1.959963984540054;
  // Resamples also spread less than new samples would, by the root of (count - 1) / count.
  const auto size = static_cast<double>(count);
  return student_t(count) / normal_reach * std::sqrt(size / (size - 1));
}

std::vector<Estimate> without_intervals(const Series& values) {
  std::vector<Estimate> estimates;
  for (const double value : values) estimates.push_back({.value = value});
  return estimates;
}

}  // namespace

std::vector<Estimate> bootstrap(std::size_t count, std::uint64_t seed, const Statistics& statistics,
                                std::uint32_t resamples) {
  std::vector<Estimate> estimates = without_intervals(statistics(each_once(count)));
  if (count < 2 || resamples == 0) return estimates;

  Resampler resampler(count, seed, 0);
  RememberedStatistics remembered(count, resamples, statistics);
  Resampled resampled(estimates.size());
  for (std::uint32_t resample = 0; resample < resamples; ++resample)
    resampled.add(remembered.of(resampler.draw(resample)));

  const double widening = widening_for(count);
  for (std::size_t i = 0; i < estimates.size(); ++i) {
    const double value = estimates[i].value;
    if (std::isnan(value)) continue;
    const Estimate range = resampled.range(i);
    estimates[i] = {value, value - widening * std::max(0.0, value - range.low),
                    value + widening * std::max(0.0, range.high - value)};
  }
  return estimates;
}

std::vector<Estimate> two_way_bootstrap(std::size_t members, std::size_t realizations,
                                        std::uint64_t seed, const TwoWayStatistics& statistics) {
  const Picks all_members = each_once(members);
  const Statistics of_all_realizations = statistics(each_once(realizations));
  std::vector<Estimate> estimates = without_intervals(of_all_realizations(all_members));
  if (members < 2 || realizations < 2) return estimates;

  Resampler realization_draws(realizations, seed, 0);
  Resampler member_draws(members, seed, 1);
  Resampled both(estimates.size());
  Resampled members_only = both;
  Resampled realizations_only = both;
  for (std::uint32_t resample = 0; resample < default_resamples; ++resample) {
    const Statistics of_drawn = statistics(realization_draws.draw(resample));
    const Picks& drawn_members = member_draws.draw(resample);
    both.add(of_drawn(drawn_members));
    members_only.add(of_all_realizations(drawn_members));
    realizations_only.add(of_drawn(all_members));
  }

  for (std::size_t i = 0; i < estimates.size(); ++i) {
    const double value = estimates[i].value;
    if (std::isnan(value)) continue;
    const Estimate range = both.range(i);
    estimates[i] = {value, range.low, range.high};
    if (std::isinf(range.low)) continue;
    // Each kind's count decides the widening as far as that kind makes the spread.
    const auto width = [&](const Resampled& of) { return of.range(i).high - of.range(i).low; };
    const double by_members = width(members_only);
    const double by_realizations = width(realizations_only);
    double widening = std::hypot(widening_for(members) * by_members,
                                 widening_for(realizations) * by_realizations) /
                      std::hypot(by_members, by_realizations);
    if (std::isnan(widening)) widening = widening_for(std::min(members, realizations));
    // Noise weakens a correlation, and resampling adds as much noise again. So the interval covers
    // the resamples, the value, and the value without that bias.
    const double bias = range.value - value;
    estimates[i].low =
        std::min(range.low, value - widening * (range.value - range.low) - std::max(bias, 0.0));
    estimates[i].high =
        std::max(range.high, value + widening * (range.high - range.value) - std::min(bias, 0.0));
  }
  return estimates;
}

}  // namespace blinksweep::measures
