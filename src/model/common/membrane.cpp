#include "model/common/membrane.hpp"

#include <algorithm>
#include <cmath>
#include <limits>

namespace blinksweep::model {

Membrane::Membrane(const Cell& cell, const Parameters& parameters)
    : integrator(parameters.integrator),
      capacitance(cell.capacitance),
      leak(static_cast<float>(cell.g_leak / cell.capacitance)),
      steady_current(static_cast<float>((cell.g_leak * cell.v_leak + cell.i_ext) / capacitance)),
      threshold(static_cast<float>(cell.v_threshold)),
      limit(static_cast<float>(
          std::min<double>(parameters.v_limit, std::numeric_limits<float>::max()))),
      ahp(channel(1, {cell.g_ahp, cell.v_ahp, cell.tau_ahp})) {}

Channel Membrane::channel(double weight, const Receptor& receptor) const {
  const double decay = std::exp(-1 / receptor.tau);
  const double mean_over_start = (1 + decay) / 2;
  const double scale = (integrator == Integrator::exponential ? mean_over_start : 1) / capacitance;
  return {static_cast<float>(weight * receptor.g_max * scale), static_cast<float>(decay),
          static_cast<float>(receptor.v_reversal), mean_over_start / scale};
}

std::array<Channel, 2> Membrane::channels(double weight, const DualReceptor& receptor) const {
  return {channel(weight * receptor.amplitude_fast,
                  {receptor.g_max, receptor.v_reversal, receptor.tau_fast}),
          channel(weight * receptor.amplitude_slow,
                  {receptor.g_max, receptor.v_reversal, receptor.tau_slow})};
}

std::vector<float> initial_potentials(const Cell& cell, CellKind kind, std::size_t count,
                                      const Parameters& parameters, Seed seed) {
  const RandomSource source(seed, Purpose::initial_potentials);
  std::vector<float> potentials;
  potentials.reserve(count);
  for (const std::uint32_t word : source.words(static_cast<std::uint32_t>(kind), 0, count)) {
    const double offset = parameters.v_spread * (2 * to_uniform(word) - 1);
    potentials.push_back(static_cast<float>(cell.v_leak + offset));
  }
  return potentials;
}

}  // namespace blinksweep::model
