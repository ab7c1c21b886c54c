#include "model/readout/output_circuit.hpp"

#include <algorithm>

namespace blinksweep::model {

OutputCircuit::OutputCircuit(const Protocol& protocol, Seed seed)
    : protocol_(protocol),
      parameters_(protocol.start()),
      seed_(seed),
      input_(protocol.stimuli_in(0, seed), parameters_.mf_cn.fibres, seed),
      cells_(parameters_, seed) {
  if (std::ranges::any_of(protocol.phases(),
                          [](const Phase& phase) { return NucleusWeights::learn(phase.values); })) {
    nucleus_weights_.emplace(parameters_);
  }
  if (has_eyelid(parameters_)) eyelid_.emplace(parameters_);
}

void OutputCircuit::change_to(const Parameters& values) {
  cells_.change_to(values);
  if (nucleus_weights_) nucleus_weights_->change_to(values);
}

std::optional<CellKind> OutputCircuit::advance(std::int64_t step, FibreInput fibres,
                                               StepReport& report) {
  report.puff_spikes = input_.puff_count(step, report.moment);
  const auto puff = static_cast<float>(report.puff_spikes);
  const Population& olive = cells_.olive;
  const double ampa = olive.mean_conductance(OutputCells::from_puff, 0, puff);
  const double gaba = olive.mean_conductance(OutputCells::from_nucleus, 0, cells_.nucleus_fired);
  const double start = olive.potential(0);

  const std::optional<CellKind> diverged =
      cells_.advance(fibres, mossy_excitation(step, report), puff);

  const double mean_potential = (start + olive.potential(0)) / 2;
  report.olive_excitation = ampa * (parameters_.us_io.ampa.v_reversal - mean_potential);
  report.olive_inhibition = gaba * (mean_potential - parameters_.cn_io.gaba.v_reversal);
  report.purkinje = cells_.purkinje_fired;
  report.basket = cells_.basket_fired;
  report.nucleus = cells_.nucleus_fired != 0;
  report.olive = cells_.olive_fired != 0;
  report.stimuli = &input_.stimuli();
  if (eyelid_) report.eyelid = eyelid_->advance(report.moment, report.nucleus);
  return diverged;
}

float OutputCircuit::mossy_excitation(std::int64_t step, StepReport& report) {
  const std::uint32_t spikes = input_.nucleus_count(step, report.moment);
  if (!nucleus_weights_) return static_cast<float>(spikes);
  input_.nucleus_fibres(step, report.moment, spikes, mossy_fibres_);
  report.nucleus_weights = nucleus_weights_->weights();
  return static_cast<float>(nucleus_weights_->transmit(cells_.purkinje_spikes, mossy_fibres_));
}

const Population& OutputCircuit::cells(CellKind kind) const {
  if (kind == CellKind::purkinje) return cells_.purkinje;
  if (kind == CellKind::basket) return cells_.basket;
  if (kind == CellKind::nucleus) return cells_.nucleus;
  return cells_.olive;
}

}  // namespace blinksweep::model
