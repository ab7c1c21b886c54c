#pragma once

#include <array>
#include <cstddef>
#include <vector>

#include "blinksweep/model/parameters.hpp"
#include "blinksweep/model/random.hpp"

namespace blinksweep::model {

/// One decaying conductance. Its state is kept in the form that the integrator uses: g * dt / C,
/// which for the exponential integrator is already the mean of the step's start and end.
struct Channel {
  float gain = 0;                  // what one spike adds
  float decay = 0;                 // over one step
  float reversal = 0;              // [mV]
  double to_mean_conductance = 0;  // [nS] for a state of 1

  /// At the moment itself [nS].
  [[nodiscard]] double conductance(double state) const {
    return state * to_mean_conductance * 2 / (1.0 + decay);
  }
  /// The state that one spike in every step would lead to.
  [[nodiscard]] double ceiling() const { return gain / (1.0 - decay); }
};

/// A kind of cell, in the same units.
struct Membrane {
  Membrane(const Cell& cell, const Parameters& parameters);

  [[nodiscard]] Channel channel(double weight, const Receptor& receptor) const;
  [[nodiscard]] std::array<Channel, 2> channels(double weight, const DualReceptor& receptor) const;

  Integrator integrator;
  double capacitance;  // [pF]
  float leak;
  float steady_current;  // [mV] (g_leak * v_leak + i_ext) * dt / C
  float threshold;       // [mV]
  float limit;           // [mV]
  Channel ahp;
};

/// Uniform in v_leak +- v_spread, by cell number.
std::vector<float> initial_potentials(const Cell& cell, CellKind kind, std::size_t count,
                                      const Parameters& parameters, Seed seed);

}  // namespace blinksweep::model
