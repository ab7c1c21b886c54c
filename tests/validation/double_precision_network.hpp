#pragma once

#include <array>
#include <cstddef>
#include <cstdint>
#include <vector>

#include "blinksweep/model/granular/mossy_input.hpp"
#include "blinksweep/model/readout/readout_input.hpp"
#include "blinksweep/model/simulation.hpp"

namespace blinksweep::testing {

/// The model written straight from its equations: scalar, in double precision, with a list of
/// synapses and a weight for each. It shares only the random draws with the fast code.
class DoublePrecisionNetwork {
 public:
  static constexpr std::size_t kinds = 6;
  /// Who fired, by model::CellKind and then by cell.
  using Spikes = std::array<std::vector<bool>, kinds>;

  /// `start` gives the initial potentials.
  DoublePrecisionNetwork(const model::Parameters& parameters, model::Seed seed,
                         const model::Simulation& start);

  /// Advances every cell, then delivers `spikes` in place of its own: one flipped threshold would
  /// make the two networks part ways.
  void step(const Spikes& spikes);

  [[nodiscard]] double potential(model::CellKind kind, std::size_t cell) const {
    return cells_[static_cast<std::size_t>(kind)][cell].v;
  }

  struct PlasticSynapse {
    std::size_t granule;
    std::size_t purkinje;
    double weight;  // J / J_0
  };
  [[nodiscard]] const std::vector<PlasticSynapse>& plastic_synapses() const { return plastic_; }
  [[nodiscard]] const std::vector<double>& nucleus_weights() const { return nucleus_weights_; }

  /// At the end of the last step.
  [[nodiscard]] double eyelid() const;

  /// The olive's mean currents in the last step [pA].
  double olive_excitation = 0;
  double olive_inhibition = 0;

 private:
  struct Conductance {
    double g;
    double tau;
    double reversal;
  };
  struct Neuron {
    model::Cell cell;
    double v;
    std::vector<Conductance> conductances;  // the AHP's first
  };
  /// The conductances of a neuron that one projection opens, and by how much at weight 1.
  using Port = std::vector<std::pair<std::size_t, double>>;
  struct Synapse {
    model::CellKind from;
    std::size_t source;
    model::CellKind to;
    std::size_t target;
    const Port* port;
    const double* weight;  // in p_
  };

  void add_receptor(Port& port, model::CellKind kind, const model::Receptor& receptor);
  void add_receptor(Port& port, model::CellKind kind, const model::DualReceptor& receptor);
  void wire_granular_layer(model::Seed seed);
  void wire_output_circuit();
  void open(model::CellKind kind, std::size_t cell, const Port& port, double weight);
  void advance(Neuron& neuron) const;
  void advance_olive();
  void deliver(const Spikes& spikes);
  void excite_nucleus(model::Moment moment);
  void learn(const Spikes& spikes);
  [[nodiscard]] double window_sum(const std::vector<std::int64_t>& spikes, int sign) const;

  model::Protocol protocol_;
  model::Seed seed_;
  model::Parameters p_;  // of the present trial
  model::MossyInput mossy_input_;
  model::ReadoutInput input_;
  std::int64_t now_ = 0;
  std::array<std::vector<Neuron>, kinds> cells_;
  Port mf_gr_, go_gr_, gr_go_, gr_pc_, gr_bc_, bc_pc_, io_pc_, mf_cn_, pc_cn_, us_io_, cn_io_;
  std::vector<Synapse> synapses_;
  std::vector<PlasticSynapse> plastic_;
  Spikes last_spikes_;
  std::vector<PlasticSynapse> carried_;  // as they were when those fired
  std::vector<std::vector<std::int64_t>> granule_history_;
  std::vector<std::int64_t> olive_history_;
  std::vector<std::int64_t> purkinje_history_;
  std::vector<std::int64_t> nucleus_history_;
  std::vector<double> nucleus_weights_;
};

}  // namespace blinksweep::testing
