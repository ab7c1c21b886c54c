// One step of a population, for kernels that have its inputs at hand.

#if defined(BLINKSWEEP_POPULATION_INL_H) == defined(HWY_TARGET_TOGGLE)
#ifdef BLINKSWEEP_POPULATION_INL_H
#undef BLINKSWEEP_POPULATION_INL_H
#else
#define BLINKSWEEP_POPULATION_INL_H
#endif

#include <algorithm>
#include <array>
#include <cstddef>
#include <span>

#include "model/common/membrane-inl.h"
#include "model/common/population.hpp"

HWY_BEFORE_NAMESPACE();
namespace blinksweep::model::HWY_NAMESPACE {

/// As Population::advance, for `remaining` cells from `first_row` on. `spikes_at(row, lane)` gives
/// an array with the spikes on each synapse of a vector of cells. The first `silenced` of them
/// cannot fire.
template <Integrator method, class SpikesAt>
HWY_INLINE bool advance_cells(Population& cells, std::size_t first_row, std::size_t remaining,
                              std::span<RowBits> fired, SpikesAt spikes_at,
                              std::size_t silenced = 0) {
  const MembraneLanes membrane(cells.membrane());
  const Channel ahp = cells.membrane().ahp;
  const Population::Synapse* const HWY_RESTRICT synapses = cells.synapses().data();
  unsigned diverged = 0;

  for (std::size_t index = 0; index < fired.size(); ++index, remaining -= row_width) {
    float* const HWY_RESTRICT row = cells.row(first_row + index);
    unsigned bits = 0;
    unsigned out_of_bounds = 0;
    HWY_UNROLL(2)
    for (std::size_t lane = 0; lane < row_width; lane += lanes) {
      if (lane >= remaining) break;
      float* const v_at = row + Population::potential_field * row_width + lane;
      float* const ahp_at = row + Population::ahp_field * row_width + lane;
      const auto spikes = spikes_at(first_row + index, lane);

      Drive before = membrane.steady;
      Drive after = membrane.steady;
      HWY_UNROLL(3)
      for (std::size_t synapse = 0; synapse < spikes.size(); ++synapse) {
        const Channel& channel = synapses[synapse].channel;
        float* const state_at =
            row + (Population::first_synapse_field + synapse) * row_width + lane;
        const Floats opened = fused(spikes[synapse], all(channel.gain), hn::Load(floats, state_at));
        hn::Store(add_channel(channel, opened, before, after), floats, state_at);
      }

      Floats v = hn::Load(floats, v_at);
      const Floats decayed = add_channel(ahp, hn::Load(floats, ahp_at), before, after);
      Flags fires = membrane.advance<method>(v, before, after);
      if (const std::size_t first = index * row_width + lane; first < silenced)
        fires = hn::AndNot(hn::FirstN(floats, std::min(lanes, silenced - first)), fires);
      bits |= bits_of(floats, fires) << lane;
      out_of_bounds |= membrane.out_of_bounds(v) << lane;
      hn::Store(v, floats, v_at);
      hn::Store(hn::IfThenElse(fires, all(ahp.gain), decayed), floats, ahp_at);
    }
    fired[index] = static_cast<RowBits>(bits & real_lanes(remaining));
    diverged |= out_of_bounds & real_lanes(remaining);
  }
  return diverged == 0;
}

}  // namespace blinksweep::model::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#endif
