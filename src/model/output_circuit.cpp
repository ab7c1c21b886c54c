#include "model/output_circuit.hpp"

#include "blinksweep/model/wiring.hpp"

namespace blinksweep::model {
namespace {

// The inputs of each kind of cell.
enum : std::size_t { from_fibres, from_baskets, from_olive };
enum : std::size_t { from_mossy, from_purkinje };
enum : std::size_t { from_puff, from_nucleus };

struct Projection {
  std::size_t input;
  double weight;
  const Receptor& receptor;
};

Population make_cells(const Parameters& parameters, Seed seed, CellKind kind, const Cell& cell,
                      int count, std::initializer_list<Projection> projections) {
  const Membrane membrane(cell, parameters);
  std::vector<Population::Synapse> synapses;
  for (const Projection& projection : projections) {
    synapses.push_back(
        {projection.input, membrane.channel(projection.weight, projection.receptor)});
  }
  return {membrane, synapses,
          initial_potentials(cell, kind, static_cast<std::size_t>(count), parameters, seed)};
}

}  // namespace

OutputCircuit::OutputCircuit(const Parameters& parameters, Seed seed, const ExternalInput& input)
    : parameters_(parameters),
      input_(input),
      purkinje_(make_cells(parameters, seed, CellKind::purkinje, parameters.pc,
                           parameters.ring.purkinje_cells,
                           {{from_fibres, parameters.gr_pc.weight, parameters.gr_pc.ampa},
                            {from_baskets, parameters.bc_pc.weight, parameters.bc_pc.gaba},
                            {from_olive, parameters.io_pc.weight, parameters.io_pc.ampa}})),
      basket_(make_cells(parameters, seed, CellKind::basket, parameters.bc,
                         parameters.ring.purkinje_cells,
                         {{from_fibres, parameters.gr_bc.weight, parameters.gr_bc.ampa}})),
      nucleus_(make_cells(parameters, seed, CellKind::nucleus, parameters.cn, 1,
                          {{from_mossy, parameters.mf_cn.weight, parameters.mf_cn.ampa},
                           {from_mossy, parameters.mf_cn.weight, parameters.mf_cn.nmda},
                           {from_purkinje, parameters.pc_cn.weight, parameters.pc_cn.gaba}})),
      olive_(make_cells(parameters, seed, CellKind::olive, parameters.io, 1,
                        {{from_puff, parameters.us_io.weight, parameters.us_io.ampa},
                         {from_nucleus, parameters.cn_io.weight, parameters.cn_io.gaba}})),
      purkinje_fired_(rows_for(purkinje_.size())),
      basket_fired_(purkinje_fired_.size()) {
  olive_step_.potential = olive_.potential(0);
  next_olive_ = advance_olive(0);
}

void OutputCircuit::advance(std::int64_t step, Moment moment, std::span<const FibreVolley> heard) {
  for (std::size_t cell = 0; cell < heard.size(); ++cell) {
    purkinje_.input(from_fibres, cell) = static_cast<float>(heard[cell].weight());
    purkinje_.input(from_baskets, cell) = 0;
    purkinje_.input(from_olive, cell) = olive_step_.fired;
    basket_.input(from_fibres, cell) = static_cast<float>(heard[cell].spikes);
  }
  const int reach = parameters_.bc_pc.reach;
  for_each_bit(std::span<const RowBits>(basket_fired_), [&](std::size_t basket) {
    for (int offset = -reach; offset <= reach; ++offset) {
      const auto position = static_cast<std::int64_t>(basket) + offset;
      ++purkinje_.input(from_baskets, on_ring(position, std::ssize(heard)));
    }
  });
  nucleus_.input(from_mossy, 0) = static_cast<float>(input_.nucleus_count(step, moment));
  nucleus_.input(from_purkinje, 0) = static_cast<float>(count_bits(purkinje_fired_));

  const auto check = [&](bool in_bounds, CellKind kind) {
    if (!in_bounds && !diverged_) diverged_ = kind;
  };
  check(purkinje_.advance(0, purkinje_fired_), CellKind::purkinje);
  check(basket_.advance(0, basket_fired_), CellKind::basket);
  check(nucleus_.advance(0, {&nucleus_fired_, 1}), CellKind::nucleus);
  olive_step_ = next_olive_;
  check(olive_step_.in_bounds, CellKind::olive);
  next_olive_ = advance_olive(step + 1);
}

OutputCircuit::OliveStep OutputCircuit::advance_olive(std::int64_t step) {
  const std::uint32_t puff_spikes = input_.puff_count(step, moment_of(parameters_, step));
  olive_.input(from_puff, 0) = static_cast<float>(puff_spikes);
  olive_.input(from_nucleus, 0) = nucleus_fired_;
  const double ampa = olive_.mean_conductance(from_puff, 0);
  const double gaba = olive_.mean_conductance(from_nucleus, 0);
  const double start = olive_.potential(0);

  OliveStep result{.puff_spikes = puff_spikes};
  result.in_bounds = olive_.advance(0, {&result.fired, 1});
  result.potential = olive_.potential(0);
  const double mean_potential = (start + result.potential) / 2;
  result.excitation = ampa * (parameters_.us_io.ampa.v_reversal - mean_potential);
  result.inhibition = gaba * (mean_potential - parameters_.cn_io.gaba.v_reversal);
  return result;
}

std::optional<CellKind> OutputCircuit::gather(StepReport& report) const {
  report.purkinje = purkinje_fired_;
  report.basket = basket_fired_;
  report.nucleus = nucleus_fired_ != 0;
  report.olive = olive_step_.fired != 0;
  report.puff_spikes = olive_step_.puff_spikes;
  report.olive_excitation = olive_step_.excitation;
  report.olive_inhibition = olive_step_.inhibition;
  return diverged_;
}

std::vector<float> OutputCircuit::potentials(CellKind kind) const {
  if (kind == CellKind::purkinje) return purkinje_.potentials();
  if (kind == CellKind::basket) return basket_.potentials();
  if (kind == CellKind::nucleus) return nucleus_.potentials();
  return {olive_step_.potential};
}

}  // namespace blinksweep::model
