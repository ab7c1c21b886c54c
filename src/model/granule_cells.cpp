#include "model/granule_cells.hpp"

#include <algorithm>
#include <cmath>
#include <utility>

#include "blinksweep/model/external_input.hpp"

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "model/granule_cells.cpp"
#include <hwy/foreach_target.h>

#include "model/membrane-inl.h"

HWY_BEFORE_NAMESPACE();
namespace blinksweep::model::HWY_NAMESPACE {

/// What the cells of some clusters share during one step.
struct SharedDrive {
  Drive before;
  Drive after;
};

HWY_INLINE SharedDrive open_inhibition(const GranuleCells::Constants& constants,
                                       const GranuleCells::Block& block, std::size_t cluster,
                                       const Drive& steady, std::int32_t* golgi_spikes) {
  SharedDrive shared{steady, steady};
  const Floats arriving = hn::ConvertTo(floats, hn::Load(ints, golgi_spikes + cluster));
  hn::Store(hn::Zero(ints), ints, golgi_spikes + cluster);
  for (std::size_t part = 0; part < 2; ++part) {
    const Channel& channel = constants.gaba[part];
    float* const state = block.gaba[part] + cluster;
    const Floats opened = fused(arriving, all(channel.gain), hn::Load(floats, state));
    hn::Store(add_channel(channel, opened, shared.before, shared.after), floats, state);
  }
  return shared;
}

template <bool reverses_at_zero>
HWY_INLINE void add_scaled(Drive& drive, Floats stored, float scale, float reversal) {
  drive.conductance = fused(stored, all(scale), drive.conductance);
  if (!reverses_at_zero) drive.current = fused(stored, all(scale * reversal), drive.current);
}

template <bool reverses_at_zero>
HWY_INLINE void add_scaled(SharedDrive& drive, const float* at,
                           const GranuleCells::Scaled& scaled) {
  const Floats stored = hn::Load(floats, at);
  add_scaled<reverses_at_zero>(drive.before, stored, scaled.before, scaled.reversal);
  add_scaled<reverses_at_zero>(drive.after, stored, scaled.after, scaled.reversal);
}

/// The loop that takes most of a run's time. Arguments are copies, so stores cannot alias them.
template <Integrator method, bool usual>
HWY_NOINLINE bool advance_block_by(const GranuleCells::Constants& constants,
                                   const GranuleCells::Phase phase, const GranuleCells::Block block,
                                   std::int32_t* golgi_spikes, const BlockSpikes spikes) {
  const MembraneLanes membrane(constants.membrane);
  const auto [ampa, nmda, ahp, potential] = block.cells;
  const Floats ahp_peak = all(phase[GranuleCells::ahp_field].spike);
  unsigned diverged = 0;

  for (std::size_t tile = 0; tile < spikes.tiles; ++tile) {
    const std::size_t cluster = tile * row_width;
    const unsigned real = real_lanes(block.clusters - cluster);
    std::array<SharedDrive, parts_per_row> shared;
    for (std::size_t part = 0; part < parts_per_row; ++part) {
      shared[part] =
          open_inhibition(constants, block, cluster + part * lanes, membrane.steady, golgi_spikes);
    }

    const std::size_t end = (tile + 1) * spikes.cluster_size;
    HWY_UNROLL(2)
    for (std::size_t row = tile * spikes.cluster_size; row < end; ++row) {
      unsigned bits = 0;
      HWY_UNROLL(2)
      for (std::size_t part = 0; part < parts_per_row; ++part) {
        const std::size_t slot = row * row_width + part * lanes;
        SharedDrive drive = shared[part];
        add_scaled<usual>(drive, ampa + slot, phase[GranuleCells::ampa_field]);
        add_scaled<usual>(drive, nmda + slot, phase[GranuleCells::nmda_field]);
        add_scaled<false>(drive, ahp + slot, phase[GranuleCells::ahp_field]);

        Floats v = hn::Load(floats, potential + slot);
        const Flags fires = membrane.advance<method>(v, drive.before, drive.after);
        store_where(fires, ahp_peak, ahp + slot);
        hn::Store(v, floats, potential + slot);
        bits |= bits_of(floats, fires) << (part * lanes);
        if constexpr (!usual) diverged |= (membrane.out_of_bounds(v) << (part * lanes)) & real;
      }
      spikes.fired[row] = static_cast<RowBits>(bits);
    }
    if (block.clusters - cluster < row_width) {
      for (std::size_t row = tile * spikes.cluster_size; row < end; ++row)
        spikes.fired[row] &= real;
    }
  }
  return diverged == 0;
}

bool advance_block(const GranuleCells::Constants& constants, const GranuleCells::Phase& phase,
                   const GranuleCells::Block& block, std::int32_t* golgi_spikes,
                   const BlockSpikes& spikes) {
  auto* kernel = &advance_block_by<Integrator::heun, false>;
  if (constants.membrane.integrator == Integrator::exponential) {
    kernel = constants.usual ? &advance_block_by<Integrator::exponential, true>
                             : &advance_block_by<Integrator::exponential, false>;
  }
  return kernel(constants, phase, block, golgi_spikes, spikes);
}

void multiply_in(float scale, std::span<float> stored) {
  for (std::size_t slot = 0; slot < stored.size(); slot += lanes) {
    hn::Store(hn::Mul(hn::Load(floats, &stored[slot]), all(scale)), floats, &stored[slot]);
  }
}

}  // namespace blinksweep::model::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace blinksweep::model {
namespace {

HWY_EXPORT(advance_block);
HWY_EXPORT(multiply_in);

/// An exponential step moves v toward a weighted mean of the reversal potentials, so v stays
/// among them for as long as the conductances are too small to overflow the update.
bool stays_in_bounds(const Parameters& parameters, double most_conductance) {
  const Cell& cell = parameters.gr;
  if (cell.g_leak == 0) return false;
  const double furthest =
      std::max({std::abs(cell.v_leak) + parameters.v_spread, std::abs(cell.v_ahp),
                std::abs(cell.v_leak + cell.i_ext / cell.g_leak),
                std::abs(parameters.go_gr.gaba.v_reversal)});
  return most_conductance < 1e6 && 1.01 * furthest < std::min(parameters.v_limit, 1e6);
}

GranuleCells::Constants constants_of(const Parameters& parameters, std::size_t most_events) {
  const Membrane membrane(parameters.gr, parameters);
  const Channel ampa = membrane.channel(parameters.mf_gr.weight, parameters.mf_gr.ampa);
  const Channel nmda = membrane.channel(parameters.mf_gr.weight, parameters.mf_gr.nmda);
  const auto gaba = membrane.channels(parameters.go_gr.weight, parameters.go_gr.gaba);

  const double most_contacts = 2.0 * parameters.go_gr.glomeruli * (2 * parameters.go_gr.reach + 1);
  const double most_conductance =
      membrane.leak + membrane.ahp.gain +
      static_cast<double>(most_events) * (ampa.ceiling() + nmda.ceiling()) +
      most_contacts * (gaba[0].ceiling() + gaba[1].ceiling());
  const bool usual = parameters.integrator == Integrator::exponential && ampa.reversal == 0 &&
                     nmda.reversal == 0 && stays_in_bounds(parameters, most_conductance);
  return {membrane, gaba, usual};
}

/// The scales of successive steps, for as long as the smallest stays far from underflow.
std::vector<GranuleCells::Phase> phases_of(const Parameters& parameters, const Membrane& membrane) {
  constexpr std::size_t most_phases = 64;
  constexpr double smallest_scale = 0x1p-64;
  const std::array channels{membrane.channel(parameters.mf_gr.weight, parameters.mf_gr.ampa),
                            membrane.channel(parameters.mf_gr.weight, parameters.mf_gr.nmda),
                            membrane.ahp};
  std::array scales{1.0, 1.0, 1.0};
  std::vector<GranuleCells::Phase> phases;
  while (phases.size() < most_phases) {
    GranuleCells::Phase phase{};
    for (std::size_t field = 0; field < channels.size(); ++field) {
      const Channel& channel = channels[field];
      const double before = scales[field];
      const double after = before * std::max<double>(channel.decay, smallest_scale);
      if (after < smallest_scale) return phases;
      const double at_spike = field == GranuleCells::ahp_field ? after : before;
      phase[field] = {static_cast<float>(before), static_cast<float>(after),
                      static_cast<float>(channel.gain / at_spike), channel.reversal};
      scales[field] = after;
    }
    phases.push_back(phase);
  }
  return phases;
}

/// Starts each field a quarter of a page after the last, so that the four streams of the update
/// use different cache sets.
std::size_t padded_stride(std::size_t slots) {
  constexpr std::size_t page = 4096 / sizeof(float);
  return (slots + page - 1) / page * page + page / 4;
}

}  // namespace

GranuleCells::GranuleCells(const Parameters& parameters, Seed seed, std::size_t most_events,
                           ThreadGaps gaps)
    : layout_(granule_layout(parameters)),
      gaps_(std::move(gaps)),
      constants_(constants_of(parameters, most_events)),
      phases_(phases_of(parameters, constants_.membrane)),
      field_stride_(padded_stride(layout_.slots() + gaps_.total())),
      state_(fields * field_stride_),
      gaba_{AlignedArray<float>(layout_.tiles() * row_width + gaps_.total()),
            AlignedArray<float>(layout_.tiles() * row_width + gaps_.total())} {
  const auto start =
      initial_potentials(parameters.gr, CellKind::granule, layout_.cells(), parameters, seed);
  for (std::size_t cell = 0; cell < start.size(); ++cell) {
    state_[potential_index(cell)] = start[cell];
  }
}

std::size_t GranuleCells::potential_index(std::size_t cell) const {
  return potential_field * field_stride_ + layout_.slot_of(cell) +
         gaps_.before(layout_.block_of(cell));
}

void GranuleCells::excite(std::size_t block, std::int64_t step,
                          std::span<const std::uint32_t> events) {
  float* const ampa = field(ampa_field, block);
  float* const nmda = field(nmda_field, block);
  const Phase phase = phase_at(step);
  const auto slots = static_cast<std::uint32_t>(layout_.rows_in(block) * row_width);
  for (const std::uint32_t word : events) {
    const std::uint32_t slot = to_index(word, slots);
    ampa[slot] += phase[ampa_field].spike;
    nmda[slot] += phase[nmda_field].spike;
  }
}

bool GranuleCells::advance(std::int64_t step, std::int32_t* golgi_spikes,
                           const BlockSpikes& spikes) {
  const std::size_t block = spikes.block;
  const std::size_t cluster = block * GranuleLayout::block_width + gaps_.before(block);
  const Block state{{field(ampa_field, block), field(nmda_field, block), field(ahp_field, block),
                     field(potential_field, block)},
                    {&gaba_[0][cluster], &gaba_[1][cluster]},
                    layout_.clusters_in(block)};
  const Phase& phase = phase_at(step);
  const auto kernel = HWY_DYNAMIC_DISPATCH(advance_block);
  const bool in_bounds = kernel(constants_, phase, state, golgi_spikes, spikes);

  if (&phase == &phases_.back()) {
    const auto multiply = HWY_DYNAMIC_DISPATCH(multiply_in);
    for (std::size_t scaled = 0; scaled < scaled_fields; ++scaled) {
      multiply(phase[scaled].after, {state.cells[scaled], layout_.rows_in(block) * row_width});
    }
  }
  return in_bounds;
}

std::vector<float> GranuleCells::potentials() const {
  std::vector<float> all(layout_.cells());
  for (std::size_t cell = 0; cell < all.size(); ++cell) {
    all[cell] = state_[potential_index(cell)];
  }
  return all;
}

}  // namespace blinksweep::model
#endif
