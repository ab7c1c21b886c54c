#pragma once

#include <cstddef>
#include <cstdint>
#include <functional>
#include <memory>
#include <span>
#include <stdexcept>
#include <vector>

#include "blinksweep/model/observer.hpp"
#include "blinksweep/model/parameters.hpp"
#include "blinksweep/model/random.hpp"

namespace blinksweep::model {

enum class CellKind { granule, golgi, purkinje, basket, nucleus, olive };

/// A potential stopped being finite, or passed v_limit.
struct Divergence : std::runtime_error {
  using std::runtime_error::runtime_error;
};

/// One realization of the network. Its results depend on the parameters and the seed alone.
class Simulation {
 public:
  /// Given the steps done so far, says whether to go on. It is asked every millisecond or so.
  using Poll = std::function<bool(std::int64_t)>;

  /// The parameters must be in range and free of conflicts.
  Simulation(const Parameters& parameters, Seed seed, int threads);
  Simulation(const Simulation&) = delete;
  Simulation& operator=(const Simulation&) = delete;
  ~Simulation();

  /// Advances by `steps`. Returns false if `poll` ended the run early. Throws Divergence.
  bool run(std::int64_t steps, std::span<Observer* const> observers, const Poll& poll = {});

  [[nodiscard]] std::vector<float> potentials(CellKind kind) const;  // [mV]
  /// J / J_0 of each granule cell's synapses on the Purkinje cells.
  [[nodiscard]] std::vector<float> weights() const;

 private:
  class Network;
  std::unique_ptr<Network> network_;
};

/// An upper estimate of the memory that a Simulation holds.
double simulation_bytes(const Parameters& parameters);

}  // namespace blinksweep::model
