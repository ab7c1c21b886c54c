#pragma once

#include <cmath>
#include <cstddef>
#include <numbers>
#include <random>
#include <vector>

namespace blinksweep::testing {

/// The same numbers with every standard library, which std::normal_distribution does not give.
class NormalDraws {
 public:
  std::vector<double> take(std::size_t count, double mean = 0, double deviation = 1) {
    std::vector<double> values(count);
    for (double& value : values) {
      const double radius = std::sqrt(-2 * std::log(uniform()));
      value = mean + deviation * radius * std::cos(2 * std::numbers::pi * uniform());
    }
    return values;
  }

 private:
  double uniform() { return (static_cast<double>(engine_()) + 0.5) / 4294967296.0; }
  std::mt19937 engine_{1};
};

}  // namespace blinksweep::testing
