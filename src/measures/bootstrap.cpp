#include "blinksweep/measures/bootstrap.hpp"

#include <algorithm>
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

  for (std::size_t i = 0; i < estimates.size(); ++i) {
    if (std::isnan(estimates[i].value) || 2 * drawn[i].size() < resamples) continue;
    std::ranges::sort(drawn[i]);
    estimates[i].low = quantile(drawn[i], 0.025);
    estimates[i].high = quantile(drawn[i], 0.975);
  }
  return estimates;
}

}  // namespace blinksweep::measures
