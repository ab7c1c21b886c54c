#pragma once

#include <array>
#include <cstdint>
#include <vector>

namespace blinksweep::model {

/// Turns one random word into a Poisson count by inverting the distribution. Each count's
/// probability is right to 2^-32.
class PoissonTable {
 public:
  explicit PoissonTable(double mean);

  [[nodiscard]] std::uint32_t count(std::uint32_t word) const {
    std::uint32_t index = guide_[word >> (32 - guide_bits)];
    while (word >= bounds_[index]) ++index;
    return smallest_ + index;
  }

  [[nodiscard]] std::uint32_t upper_quartile() const {
    return smallest_ + guide_[guide_.size() / 4 * 3];
  }
  [[nodiscard]] std::uint32_t largest() const { return count(UINT32_MAX); }

 private:
  static constexpr unsigned guide_bits = 9;

  std::uint32_t smallest_ = 0;
  std::vector<std::uint64_t> bounds_;                    // 2^32 * P(count <= smallest_ + index)
  std::array<std::uint32_t, 1U << guide_bits> guide_{};  // where to start, by a word's top bits
};

}  // namespace blinksweep::model
