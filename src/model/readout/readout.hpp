#pragma once

#include <cstdint>
#include <optional>
#include <span>
#include <string>

#include "blinksweep/model/observer.hpp"
#include "blinksweep/model/protocol.hpp"
#include "model/readout/output_circuit.hpp"

namespace blinksweep::model {

/// A readout is all that hears the granular layer: weights, their plasticity, and the output
/// circuit. This is the part that exact runs and drafts have in common. Their banks hold the rest.
struct Readout {
  /// The protocol must outlive it.
  Readout(const Protocol& point, Seed seed) : protocol(point), circuit(point, seed) {}

  /// Gives the circuit the trial's stimuli and values. If a phase begins, returns its learning
  /// rates.
  std::optional<Plasticity> begin_trial(int trial);

  /// Takes the circuit through the step of the report's moment. False if that made it fail.
  bool advance(std::int64_t step, FibreInput input) {
    if (const auto kind = circuit.advance(step, input, report)) fail(*kind, report.moment);
    return running;
  }
  void tell_observers() const {
    for (Observer* observer : observers) observer->on_step(report);
  }
  /// A potential left its bounds. A readout that has stopped stays as it is.
  void fail(CellKind kind, Moment moment);

  const Protocol& protocol;
  OutputCircuit circuit;
  StepReport report;
  std::span<Observer* const> observers;
  bool running = true;
  std::string failure;

  /// An upper estimate of its memory, with that of its windows on the ring.
  static double bytes(const Parameters& point);
};

}  // namespace blinksweep::model
