#include "model/common/population.hpp"

#include <array>

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "model/common/population.cpp"
#include <hwy/foreach_target.h>

#include "model/common/population-inl.h"

HWY_BEFORE_NAMESPACE();
namespace blinksweep::model::HWY_NAMESPACE {

template <Integrator method, std::size_t count>
bool advance_rows_by(Population& cells, std::size_t first_row, std::span<RowBits> fired) {
  const auto stored_spikes = [&](std::size_t row, std::size_t lane) HWY_ATTR {
    std::array<Floats, count> spikes;
    const float* const inputs =
        cells.row(row) + (Population::first_synapse_field + count) * row_width + lane;
    HWY_UNROLL(3)
    for (std::size_t synapse = 0; synapse < count; ++synapse)
      spikes[synapse] = hn::Load(floats, inputs + cells.synapses()[synapse].input * row_width);
    return spikes;
  };
  return advance_cells<method>(cells, first_row, cells.size() - first_row * row_width, fired,
                               stored_spikes);
}

template <Integrator method>
constexpr std::array by_synapses{&advance_rows_by<method, 1>, &advance_rows_by<method, 2>,
                                 &advance_rows_by<method, 3>};

bool advance_rows(Population& cells, std::size_t first_row, std::span<RowBits> fired) {
  const auto& kernels = cells.membrane().integrator == Integrator::exponential
                            ? by_synapses<Integrator::exponential>
                            : by_synapses<Integrator::heun>;
  return kernels.at(cells.synapses().size() - 1)(cells, first_row, fired);
}

}  // namespace blinksweep::model::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace blinksweep::model {

HWY_EXPORT(advance_rows);

Population::Population(const Membrane& membrane, std::vector<Synapse> synapses,
                       const std::vector<float>& potentials)
    : membrane_(membrane),
      synapses_(std::move(synapses)),
      size_(potentials.size()),
      fields_(first_synapse_field + synapses_.size() + synapses_.back().input + 1),
      state_(rows_for(size_) * row_stride()) {
  for (std::size_t cell = 0; cell < size_; ++cell) {
    state_[index(potential_field, cell)] = potentials[cell];
  }
}

bool Population::advance(std::size_t first_row, std::span<RowBits> fired) {
  return HWY_DYNAMIC_DISPATCH(advance_rows)(*this, first_row, fired);
}

CellState Population::state_of(std::size_t cell) const {
  CellState state{potential(cell), {}};
  for (std::size_t synapse = 0; synapse < synapses_.size(); ++synapse)
    state.conductances.push_back(
        synapses_[synapse].channel.conductance(state_[index(first_synapse_field + synapse, cell)]));
  state.conductances.push_back(membrane_.ahp.conductance(state_[index(ahp_field, cell)]));
  return state;
}

std::vector<float> Population::potentials() const {
  std::vector<float> all(size_);
  for (std::size_t cell = 0; cell < size_; ++cell) all[cell] = potential(cell);
  return all;
}

}  // namespace blinksweep::model
#endif
