#include "model/readout/output_cells.hpp"

#include <array>
#include <bit>
#include <cmath>

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "model/readout/output_cells.cpp"
#include <hwy/foreach_target.h>

#include "model/common/population-inl.h"

HWY_BEFORE_NAMESPACE();
namespace blinksweep::model::HWY_NAMESPACE {

/// The order lets each kind of cell hear the others' spikes of the last step.
template <Integrator method>
HWY_FLATTEN int advance_output(OutputCells& cells, FibreInput fibres, float mossy_spikes,
                               float puff_spikes) {
  const auto on_purkinje = [&, olive = all(cells.olive_fired)](std::size_t row,
                                                               std::size_t lane) HWY_ATTR {
    Floats baskets = hn::Zero(floats);
    for (const OutputCells::BasketLink link : cells.basket_links[row]) {
      const std::uint32_t fired = cells.basket_fired[link.basket_row];
      const auto hit = static_cast<RowBits>(fired << row_width >> link.shift & link.purkinje_cells);
      baskets = add_where(baskets, &hit, lane, all(1));
    }
    return std::array{hn::LoadU(floats, fibres.weight + row * row_width + lane), baskets, olive};
  };
  const auto on_basket = [&](std::size_t row, std::size_t lane) HWY_ATTR {
    return std::array{hn::LoadU(floats, fibres.spikes + row * row_width + lane)};
  };
  const auto on_nucleus = [&](std::size_t, std::size_t) HWY_ATTR {
    return std::array{all(mossy_spikes), all(mossy_spikes),
                      all(static_cast<float>(cells.purkinje_spikes))};
  };
  const auto on_olive = [&](std::size_t, std::size_t) HWY_ATTR {
    return std::array{all(puff_spikes), all(cells.nucleus_fired)};
  };

  const std::size_t count = cells.purkinje.size();
  const bool purkinje = advance_cells<method>(cells.purkinje, 0, count, cells.purkinje_fired,
                                              on_purkinje, cells.silenced);
  const bool basket = advance_cells<method>(cells.basket, 0, count, cells.basket_fired, on_basket);
  const bool olive = advance_cells<method>(cells.olive, 0, 1, {&cells.olive_fired, 1}, on_olive);
  const bool nucleus =
      advance_cells<method>(cells.nucleus, 0, 1, {&cells.nucleus_fired, 1}, on_nucleus);
  cells.purkinje_spikes = count_bits(cells.purkinje_fired);
  if (!purkinje) return static_cast<int>(CellKind::purkinje);
  if (!basket) return static_cast<int>(CellKind::basket);
  if (!nucleus) return static_cast<int>(CellKind::nucleus);
  return olive ? 0 : static_cast<int>(CellKind::olive);
}

OutputCells::Kernel output_kernel(Integrator method) {
  return method == Integrator::exponential ? &advance_output<Integrator::exponential>
                                           : &advance_output<Integrator::heun>;
}

}  // namespace blinksweep::model::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace blinksweep::model {
namespace {

HWY_EXPORT(output_kernel);

const Cell& cell_of(CellKind kind, const Parameters& values) {
  if (kind == CellKind::purkinje) return values.pc;
  if (kind == CellKind::basket) return values.bc;
  return kind == CellKind::nucleus ? values.cn : values.io;
}

/// In the order in which the kernel gives them their spikes.
std::vector<Population::Synapse> synapses_of(CellKind kind, const Parameters& values) {
  const Membrane membrane(cell_of(kind, values), values);
  const auto synapse = [&](double weight, const Receptor& receptor) {
    return Population::Synapse{0, membrane.channel(weight, receptor)};
  };
  if (kind == CellKind::purkinje) {
    return {synapse(values.gr_pc.weight, values.gr_pc.ampa),
            synapse(values.bc_pc.weight, values.bc_pc.gaba),
            synapse(values.io_pc.weight, values.io_pc.ampa)};
  }
  if (kind == CellKind::basket) return {synapse(values.gr_bc.weight, values.gr_bc.ampa)};
  if (kind == CellKind::nucleus) {
    return {synapse(values.mf_cn.weight, values.mf_cn.ampa),
            synapse(values.mf_cn.weight, values.mf_cn.nmda),
            synapse(values.pc_cn.weight, values.pc_cn.gaba)};
  }
  return {synapse(values.us_io.weight, values.us_io.ampa),
          synapse(values.cn_io.weight, values.cn_io.gaba)};
}

Population make_cells(CellKind kind, int count, const Parameters& values, Seed seed) {
  const Cell& cell = cell_of(kind, values);
  return {Membrane(cell, values), synapses_of(kind, values),
          initial_potentials(cell, kind, static_cast<std::size_t>(count), values, seed)};
}

std::vector<std::vector<OutputCells::BasketLink>> link_baskets(const Parameters& values) {
  const int cells = values.ring.purkinje_cells;
  std::vector<std::vector<OutputCells::BasketLink>> by_row(
      rows_for(static_cast<std::size_t>(cells)));
  for (int offset = -values.bc_pc.reach; offset <= values.bc_pc.reach; ++offset) {
    for (int cell = 0; cell < cells; ++cell) {
      const std::size_t basket = on_ring(cell + offset, cells);
      const std::size_t lane = static_cast<std::size_t>(cell) % row_width;
      std::vector<OutputCells::BasketLink>& links =
          by_row[static_cast<std::size_t>(cell) / row_width];
      if (lane == 0 || basket % row_width == 0) {
        links.push_back({static_cast<std::uint32_t>(basket / row_width),
                         static_cast<std::uint16_t>(row_width + basket % row_width - lane), 0});
      }
      links.back().purkinje_cells |= static_cast<RowBits>(1U << lane);
    }
  }
  return by_row;
}

std::size_t silenced_cells(const Parameters& values) {
  return static_cast<std::size_t>(std::lround(values.pc_silenced * values.ring.purkinje_cells));
}

}  // namespace

OutputCells::OutputCells(const Parameters& values, Seed seed)
    : purkinje(make_cells(CellKind::purkinje, values.ring.purkinje_cells, values, seed)),
      basket(make_cells(CellKind::basket, values.ring.purkinje_cells, values, seed)),
      nucleus(make_cells(CellKind::nucleus, 1, values, seed)),
      olive(make_cells(CellKind::olive, 1, values, seed)),
      basket_links(link_baskets(values)),
      silenced(silenced_cells(values)),
      purkinje_fired(basket_links.size()),
      basket_fired(basket_links.size()),
      kernel(HWY_DYNAMIC_DISPATCH(output_kernel)(values.integrator)) {}

void OutputCells::change_to(const Parameters& values) {
  purkinje.change_to(synapses_of(CellKind::purkinje, values));
  basket.change_to(synapses_of(CellKind::basket, values));
  nucleus.change_to(synapses_of(CellKind::nucleus, values));
  olive.change_to(synapses_of(CellKind::olive, values));
  silenced = silenced_cells(values);
}

}  // namespace blinksweep::model
#endif
