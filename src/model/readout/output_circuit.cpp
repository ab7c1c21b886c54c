#include "model/readout/output_circuit.hpp"

#include <algorithm>
#include <cstring>
#include <span>

namespace blinksweep::model {
namespace {

// The inputs of each kind of cell.
enum : std::size_t { from_fibres, from_baskets, from_olive };
enum : std::size_t { from_mossy, from_purkinje };
enum : std::size_t { from_puff, from_nucleus };

const Cell& cell_of(CellKind kind, const Parameters& values) {
  if (kind == CellKind::purkinje) return values.pc;
  if (kind == CellKind::basket) return values.bc;
  return kind == CellKind::nucleus ? values.cn : values.io;
}

std::vector<Population::Synapse> synapses_of(CellKind kind, const Parameters& values) {
  const Membrane membrane(cell_of(kind, values), values);
  const auto synapse = [&](std::size_t input, double weight, const Receptor& receptor) {
    return Population::Synapse{input, membrane.channel(weight, receptor)};
  };
  if (kind == CellKind::purkinje) {
    return {synapse(from_fibres, values.gr_pc.weight, values.gr_pc.ampa),
            synapse(from_baskets, values.bc_pc.weight, values.bc_pc.gaba),
            synapse(from_olive, values.io_pc.weight, values.io_pc.ampa)};
  }
  if (kind == CellKind::basket)
    return {synapse(from_fibres, values.gr_bc.weight, values.gr_bc.ampa)};
  if (kind == CellKind::nucleus) {
    return {synapse(from_mossy, values.mf_cn.weight, values.mf_cn.ampa),
            synapse(from_mossy, values.mf_cn.weight, values.mf_cn.nmda),
            synapse(from_purkinje, values.pc_cn.weight, values.pc_cn.gaba)};
  }
  return {synapse(from_puff, values.us_io.weight, values.us_io.ampa),
          synapse(from_nucleus, values.cn_io.weight, values.cn_io.gaba)};
}

Population make_cells(CellKind kind, int count, const Parameters& values, Seed seed) {
  const Cell& cell = cell_of(kind, values);
  return {Membrane(cell, values), synapses_of(kind, values),
          initial_potentials(cell, kind, static_cast<std::size_t>(count), values, seed)};
}

}  // namespace

OutputCircuit::OutputCircuit(const Protocol& protocol, Seed seed)
    : parameters_(protocol.start()),
      seed_(seed),
      input_(protocol.values_in(0), seed),
      purkinje_(make_cells(CellKind::purkinje, parameters_.ring.purkinje_cells, parameters_, seed)),
      basket_(make_cells(CellKind::basket, parameters_.ring.purkinje_cells, parameters_, seed)),
      nucleus_(make_cells(CellKind::nucleus, 1, parameters_, seed)),
      olive_(make_cells(CellKind::olive, 1, parameters_, seed)),
      purkinje_fired_(rows_for(purkinje_.size())),
      basket_fired_(purkinje_fired_.size()),
      first_basket_target_(on_ring(-parameters_.bc_pc.reach, parameters_.ring.purkinje_cells)) {
  if (std::ranges::any_of(protocol.phases(),
                          [](const Phase& phase) { return NucleusWeights::learn(phase.values); })) {
    nucleus_weights_.emplace(parameters_);
  }
}

void OutputCircuit::change_to(const Parameters& values) {
  input_ = ReadoutInput(values, seed_);
  purkinje_.change_to(synapses_of(CellKind::purkinje, values));
  basket_.change_to(synapses_of(CellKind::basket, values));
  nucleus_.change_to(synapses_of(CellKind::nucleus, values));
  olive_.change_to(synapses_of(CellKind::olive, values));
  if (nucleus_weights_) nucleus_weights_->change_to(values);
}

std::optional<CellKind> OutputCircuit::advance(std::int64_t step, FibreInput fibres,
                                               StepReport& report) {
  feed_cortex(fibres);
  feed_nucleus(step, report);
  report.puff_spikes = input_.puff_count(step, report.moment);
  olive_.input(from_puff, 0) = static_cast<float>(report.puff_spikes);
  olive_.input(from_nucleus, 0) = nucleus_fired_;

  std::optional<CellKind> diverged;
  const auto check = [&](bool in_bounds, CellKind kind) {
    if (!in_bounds && !diverged) diverged = kind;
  };
  check(purkinje_.advance(0, purkinje_fired_), CellKind::purkinje);
  check(basket_.advance(0, basket_fired_), CellKind::basket);
  check(nucleus_.advance(0, {&nucleus_fired_, 1}), CellKind::nucleus);
  check(advance_olive(report), CellKind::olive);
  report.purkinje = purkinje_fired_;
  report.basket = basket_fired_;
  report.nucleus = nucleus_fired_ != 0;
  report.olive = olive_fired_ != 0;
  return diverged;
}

void OutputCircuit::feed_cortex(FibreInput fibres) {
  for (std::size_t first = 0; first < purkinje_.size(); first += row_width) {
    std::memcpy(&purkinje_.input(from_fibres, first), fibres.weight + first,
                sizeof(float) * row_width);
    std::memcpy(&basket_.input(from_fibres, first), fibres.spikes + first,
                sizeof(float) * row_width);
    std::fill_n(&purkinje_.input(from_baskets, first), row_width, 0.0F);
    std::fill_n(&purkinje_.input(from_olive, first), row_width, olive_fired_);
  }
  const int reach = parameters_.bc_pc.reach;
  const std::size_t cells = purkinje_.size();
  for_each_bit(std::span<const RowBits>(basket_fired_), [&](std::size_t basket) {
    std::size_t cell = basket + first_basket_target_;
    for (int offset = -reach; offset <= reach; ++offset, ++cell) {
      if (cell >= cells) cell -= cells;
      ++purkinje_.input(from_baskets, cell);
    }
  });
}

void OutputCircuit::feed_nucleus(std::int64_t step, StepReport& report) {
  const int purkinje_spikes = count_bits(purkinje_fired_);
  const std::uint32_t mossy_spikes = input_.nucleus_count(step, report.moment);
  double excitation = mossy_spikes;
  if (nucleus_weights_) {
    input_.nucleus_fibres(step, report.moment, mossy_spikes, mossy_fibres_);
    excitation = nucleus_weights_->transmit(purkinje_spikes, mossy_fibres_);
    report.nucleus_weights = nucleus_weights_->weights();
  }
  nucleus_.input(from_mossy, 0) = static_cast<float>(excitation);
  nucleus_.input(from_purkinje, 0) = static_cast<float>(purkinje_spikes);
}

bool OutputCircuit::advance_olive(StepReport& report) {
  const double ampa = olive_.mean_conductance(from_puff, 0);
  const double gaba = olive_.mean_conductance(from_nucleus, 0);
  const double start = olive_.potential(0);
  const bool in_bounds = olive_.advance(0, {&olive_fired_, 1});
  const double mean_potential = (start + olive_.potential(0)) / 2;
  report.olive_excitation = ampa * (parameters_.us_io.ampa.v_reversal - mean_potential);
  report.olive_inhibition = gaba * (mean_potential - parameters_.cn_io.gaba.v_reversal);
  return in_bounds;
}

std::vector<float> OutputCircuit::potentials(CellKind kind) const {
  if (kind == CellKind::purkinje) return purkinje_.potentials();
  if (kind == CellKind::basket) return basket_.potentials();
  if (kind == CellKind::nucleus) return nucleus_.potentials();
  return olive_.potentials();
}

}  // namespace blinksweep::model
