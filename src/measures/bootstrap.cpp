#include "blinksweep/measures/bootstrap.hpp"

#include <algorithm>
#include <cmath>
#include <numeric>

#include "blinksweep/model/random.hpp"

namespace blinksweep::measures {

std::vector<Estimate> bootstrap(std::size_t count, std::uint64_t seed, const Statistics& statistics,
                                std::uint32_t resamples) {
  std::vector<std::size_t> sample(count);
  std::iota(sample.begin(), sample.end(), 0);
  std::vector<Estimate> estimates;
  for (const double value : statistics(sample)) estimates.push_back({.value = value});
  if (count < 2 || resamples == 0) return estimates;

  const model::RandomSource source({seed, 0}, model::Purpose::bootstrap);
  std::vector<Series> drawn(estimates.size());
  for (std::uint32_t resample = 0; resample < resamples; ++resample) {
    const auto words = source.words(resample, 0, count);
    std::transform(words.begin(), words.end(), sample.begin(), [&](std::uint32_t word) {
      return model::to_index(word, static_cast<std::uint32_t>(count));
    });
    const Series values = statistics(sample);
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
    std::ranges::sort(drawn[i]);
    estimates[i].low = value - widening * std::max(0.0, value - quantile(drawn[i], tail / defined));
    estimates[i].high =
        value + widening * std::max(0.0, quantile(drawn[i], 1 - tail / defined) - value);
  }
  return estimates;
}

}  // namespace blinksweep::measures
