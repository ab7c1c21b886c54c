#include "model/common/population.hpp"

#include <algorithm>
#include <array>

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "model/common/population.cpp"
#include <hwy/foreach_target.h>

#include "model/common/membrane-inl.h"

HWY_BEFORE_NAMESPACE();
namespace blinksweep::model::HWY_NAMESPACE {

/// With `count` known, the synapses' constants stay in registers.
template <Integrator method, std::size_t count>
bool advance_rows_by(const Population& cells, float* row, std::size_t remaining,
                     std::span<RowBits> fired) {
  const MembraneLanes membrane(cells.membrane());
  const Channel ahp = cells.membrane().ahp;
  std::array<Population::Synapse, count> synapses;
  std::copy_n(cells.synapses().begin(), count, synapses.begin());
  const std::size_t stride = cells.row_stride();
  unsigned diverged = 0;

  for (RowBits& row_fired : fired) {
    unsigned bits = 0;
    unsigned out_of_bounds = 0;
    HWY_UNROLL(2)
    for (std::size_t lane = 0; lane < row_width; lane += lanes) {
      if (lane >= remaining) break;
      float* const v_at = row + Population::potential_field * row_width + lane;
      float* const ahp_at = row + Population::ahp_field * row_width + lane;
      float* state_at = row + Population::first_synapse_field * row_width + lane;
      const float* const inputs = state_at + count * row_width;

      Drive before = membrane.steady;
      Drive after = membrane.steady;
      HWY_UNROLL(3)
      for (const auto& [input, channel] : synapses) {
        const Floats opened = fused(hn::Load(floats, inputs + input * row_width), all(channel.gain),
                                    hn::Load(floats, state_at));
        hn::Store(add_channel(channel, opened, before, after), floats, state_at);
        state_at += row_width;
      }

      Floats v = hn::Load(floats, v_at);
      const Floats decayed = add_channel(ahp, hn::Load(floats, ahp_at), before, after);
      const Flags fires = membrane.advance<method>(v, before, after);
      bits |= bits_of(floats, fires) << lane;
      out_of_bounds |= membrane.out_of_bounds(v) << lane;
      hn::Store(v, floats, v_at);
      hn::Store(hn::IfThenElse(fires, all(ahp.gain), decayed), floats, ahp_at);
    }
    row_fired = static_cast<RowBits>(bits & real_lanes(remaining));
    diverged |= out_of_bounds & real_lanes(remaining);
    row += stride;
    remaining -= row_width;
  }
  return diverged == 0;
}

template <Integrator method>
constexpr std::array by_synapses{&advance_rows_by<method, 1>, &advance_rows_by<method, 2>,
                                 &advance_rows_by<method, 3>};

bool advance_rows(const Population& cells, float* row, std::size_t remaining,
                  std::span<RowBits> fired) {
  const auto& kernels = cells.membrane().integrator == Integrator::exponential
                            ? by_synapses<Integrator::exponential>
                            : by_synapses<Integrator::heun>;
  return kernels.at(cells.synapses().size() - 1)(cells, row, remaining, fired);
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
  const auto kernel = HWY_DYNAMIC_DISPATCH(advance_rows);
  return kernel(*this, &state_[first_row * row_stride()], size_ - first_row * row_width, fired);
}

double Population::mean_conductance(std::size_t synapse, std::size_t cell) const {
  const auto& [input, channel] = synapses_[synapse];
  const double opened = state_[index(first_synapse_field + synapse, cell)] +
                        state_[input_index(input, cell)] * channel.gain;
  return opened * channel.to_mean_conductance;
}

std::vector<float> Population::potentials() const {
  std::vector<float> all(size_);
  for (std::size_t cell = 0; cell < size_; ++cell) all[cell] = potential(cell);
  return all;
}

}  // namespace blinksweep::model
#endif
