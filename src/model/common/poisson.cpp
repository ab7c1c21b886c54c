#include "blinksweep/model/poisson.hpp"

#include <algorithm>
#include <cmath>
#include <numeric>

namespace blinksweep::model {

PoissonTable::PoissonTable(double mean) {
  // Beyond this distance from the mode, all counts together are rarer than 2^-40.
  const auto spread = static_cast<std::uint32_t>(8 * std::sqrt(mean)) + 16;
  const auto mode = static_cast<std::uint32_t>(mean);
  smallest_ = mode - std::min(mode, spread);

  // Ratios outward from the mode neither underflow nor depend on a maths library.
  std::vector<double> mass(mode + spread - smallest_ + 1);
  const std::size_t peak = mode - smallest_;
  mass[peak] = 1;
  for (std::size_t i = peak + 1; i < mass.size(); ++i) {
    mass[i] = mass[i - 1] * mean / static_cast<double>(smallest_ + i);
  }
  for (std::size_t i = peak; i > 0; --i) {
    mass[i - 1] = mass[i] * static_cast<double>(smallest_ + i) / mean;
  }

  std::partial_sum(mass.begin(), mass.end(), mass.begin());
  for (const double below : mass) {
    bounds_.push_back(static_cast<std::uint64_t>(std::llround(below / mass.back() * 0x1p32)));
  }
  for (std::uint64_t top = 0; top < guide_.size(); ++top) {
    const auto first = std::ranges::upper_bound(bounds_, top << (32 - guide_bits));
    guide_.at(top) = static_cast<std::uint32_t>(first - bounds_.begin());
  }
}

}  // namespace blinksweep::model
