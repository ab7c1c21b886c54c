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

}  // namespace

std::vector<Estimate> bootstrap(std::size_t count, std::uint64_t seed, const Statistics& statistics,
                                std::uint32_t resamples) {
  std::vector<std::size_t> sample(count);
  std::iota(sample.begin(), sample.end(), 0);
  std::vector<Estimate> estimates;
  for (const double value : statistics(sample)) estimates.push_back({.value = value});
  if (count < 2 || resamples == 0) return estimates;

  const model::RandomSource source({seed, 0}, model::Purpose::bootstrap);
  std::vector<Series> drawn(estimates.size());
  RememberedStatistics remembered(count, resamples, statistics);
  std::vector<std::uint32_t> words(model::RandomSource::whole_batches(count));
  for (std::uint32_t resample = 0; resample < resamples; ++resample) {
    source.fill(resample, 0, 0, words);
    for (std::size_t i = 0; i < count; ++i)
      sample[i] = model::to_index(words[i], static_cast<std::uint32_t>(count));
    const Series& values = remembered.of(sample);
    for (std::size_t i = 0; i < values.size(); ++i) {
      if (std::isfinite(values[i])) drawn[i].push_back(values[i]);
    }
  }

  constexpr double normal_reach = 1.959963984540054;
  // Resamples also spread less than new samples would, by the root of (count - 1) / count.
  const auto size = static_cast<double>(count);
  const double widening = student_t(count) / normal_reach * std::sqrt(size / (size - 1));
  for (std::size_t i = 0; i < estimates.size(); ++i) {
    const double value = estimates[i].value;
    if (std::isnan(value)) continue;
    const auto defined = static_cast<double>(drawn[i].size());
    const double tail = interval_tail * resamples - (resamples - defined);
    estimates[i] = {value, -HUGE_VAL, HUGE_VAL};
    if (tail <= 0) continue;
    estimates[i].low = value - widening * std::max(0.0, value - quantile(drawn[i], tail / defined));
    estimates[i].high =
        value + widening * std::max(0.0, quantile(drawn[i], 1 - tail / defined) - value);
  }
  return estimates;
}

}  // namespace blinksweep::measures
