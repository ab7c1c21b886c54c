#pragma once

#include <cstddef>
#include <cstdint>
#include <functional>
#include <memory>
#include <span>
#include <string>
#include <vector>

#include "blinksweep/model/cell_state.hpp"
#include "blinksweep/model/observer.hpp"
#include "blinksweep/model/parameters.hpp"
#include "blinksweep/model/protocol.hpp"
#include "blinksweep/model/random.hpp"

namespace blinksweep::model {

class Network;
/// The granular spikes that a draft reuses.
class Recording;

/// One realization of the granular layer, and a readout for each of some points. A readout's
/// results depend on its own parameters and the seed alone.
///
/// In a draft, the layer's observers hear only the trials that are simulated, each of them whole
/// before any readout does. A readout's observers hear how many granule cells fired, but not which.
class Simulation {
 public:
  /// Given the steps done so far, says whether to go on. It is asked every millisecond or so, on
  /// the thread that called run().
  using Poll = std::function<bool(std::int64_t)>;

  /// The points must be in range and free of conflicts, and give the granular layer the same values
  /// for as long as each lasts. A draft may be handed the recording of another with the same seed,
  /// granular values and simulated trials. It then simulates no layer.
  Simulation(std::vector<Protocol> points, Seed seed, int threads,
             std::shared_ptr<const Recording> recording = {});
  Simulation(const Simulation&) = delete;
  Simulation& operator=(const Simulation&) = delete;
  ~Simulation();

  /// Advances by `steps`, or until no readout is running. Returns false if `poll` ended it. An
  /// exception in any thread is thrown from here, and the simulation cannot go on after it.
  bool run(std::int64_t steps, const Observers& observers, const Poll& poll = {});

  /// The readout takes no more steps.
  void stop(std::size_t readout);
  /// Empty, unless the readout has stopped because a potential left its bounds.
  [[nodiscard]] const std::string& failure(std::size_t readout) const;

  [[nodiscard]] std::vector<float> potentials(CellKind kind,
                                              std::size_t readout = 0) const;  // [mV]
  /// A draft's granule and Golgi cells are not in step with its readouts.
  [[nodiscard]] CellState state_of(CellId cell, std::size_t readout = 0) const;
  /// J / J_0 of each granule cell's synapses on the Purkinje cells.
  [[nodiscard]] std::vector<float> weights(std::size_t readout = 0) const;

  /// Empty, unless this is a draft that has recorded all that it needs.
  [[nodiscard]] std::shared_ptr<const Recording> recording() const;

  /// An upper estimate of the memory that one holds.
  static double bytes(std::span<const Parameters> points, int threads);
  static double recording_bytes(const Protocol& point);

 private:
  const std::vector<Protocol> points_;
  std::unique_ptr<Network> network_;
};

}  // namespace blinksweep::model
