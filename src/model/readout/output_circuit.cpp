#include "model/readout/output_circuit.hpp"

#include <initializer_list>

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

OutputCircuit::OutputCircuit(const Parameters& parameters, Seed seed)
    : parameters_(parameters),
      input_(parameters, seed),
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
      basket_fired_(purkinje_fired_.size()) {}

std::optional<CellKind> OutputCircuit::advance(std::int64_t step,
                                               std::span<const FibreVolley> volleys,
                                               StepReport& report) {
  for (std::size_t cell = 0; cell < volleys.size(); ++cell) {
    purkinje_.input(from_fibres, cell) = static_cast<float>(volleys[cell].weight());
    purkinje_.input(from_baskets, cell) = 0;
    purkinje_.input(from_olive, cell) = olive_fired_;
    basket_.input(from_fibres, cell) = static_cast<float>(volleys[cell].spikes);
  }
  const int reach = parameters_.bc_pc.reach;
  for_each_bit(std::span<const RowBits>(basket_fired_), [&](std::size_t basket) {
    for (int offset = -reach; offset <= reach; ++offset) {
      const auto position = static_cast<std::int64_t>(basket) + offset;
      ++purkinje_.input(from_baskets, on_ring(position, std::ssize(volleys)));
    }
  });
  nucleus_.input(from_mossy, 0) = static_cast<float>(input_.nucleus_count(step, report.moment));
  nucleus_.input(from_purkinje, 0) = static_cast<float>(count_bits(purkinje_fired_));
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
