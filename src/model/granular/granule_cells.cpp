#include "model/granular/granule_cells.hpp"

#include <algorithm>
#include <cmath>

#include "model/granular/thread_share.hpp"

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "model/granular/granule_cells.cpp"
#include <hwy/foreach_target.h>

#include "model/common/membrane-inl.h"

HWY_BEFORE_NAMESPACE();
namespace blinksweep::model::HWY_NAMESPACE {

/// What the cells of some clusters share during one step.
struct SharedDrive {
  Drive before;
  Drive after;
};

/// The first half of some cells' step.
struct OpenCells {
  SharedDrive drive;
  Floats slope;
};

HWY_INLINE SharedDrive open_inhibition(const GranuleCells::Constants& constants,
                                       const GranuleCells::Block& block, std::size_t cluster,
                                       const Drive& steady, const std::int32_t* golgi_spikes) {
  SharedDrive shared{steady, steady};
  const Floats arriving = hn::ConvertTo(floats, hn::Load(ints, golgi_spikes + cluster));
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
                                   const std::int32_t* golgi_spikes, RowBits* fired) {
  const MembraneLanes membrane(constants.membrane);
  const float* const ampa = block.cells[GranuleCells::ampa_field];
  const float* const nmda = block.cells[GranuleCells::nmda_field];
  const float* const ahp = block.cells[GranuleCells::ahp_field];
  float* const potential = block.cells[GranuleCells::potential_field];
  unsigned diverged = 0;

  std::array<SharedDrive, GranuleLayout::block_width / lanes> of_clusters;
  for (std::size_t part = 0; part < of_clusters.size(); ++part) {
    of_clusters[part] =
        open_inhibition(constants, block, part * lanes, membrane.steady, golgi_spikes);
  }

  for (std::size_t tile = 0; tile < rows_for(block.clusters); ++tile) {
    const std::size_t cluster = tile * row_width;
    const unsigned real = real_lanes(block.clusters - cluster);
    std::array<SharedDrive, parts_per_row> shared;
    for (std::size_t part = 0; part < parts_per_row; ++part)
      shared[part] = of_clusters[tile * parts_per_row + part];

    const auto open = [&](std::size_t row, std::size_t part) HWY_ATTR {
      const std::size_t slot = row * row_width + part * lanes;
      SharedDrive drive = shared[part];
      add_scaled<usual>(drive, ampa + slot, phase[GranuleCells::ampa_field]);
      add_scaled<usual>(drive, nmda + slot, phase[GranuleCells::nmda_field]);
      add_scaled<false>(drive, ahp + slot, phase[GranuleCells::ahp_field]);
      return OpenCells{drive, drive.before.slope(hn::Load(floats, potential + slot))};
    };
    // A cell's update is one long chain, too long for a processor to overlap enough of them. So
    // each row is opened a turn early; the block's state goes on past the last.
    std::array<OpenCells, parts_per_row> next;
    for (std::size_t part = 0; part < parts_per_row; ++part)
      next[part] = open(tile * block.cluster_size, part);

    const std::size_t end = (tile + 1) * block.cluster_size;
    for (std::size_t row = tile * block.cluster_size; row < end; ++row) {
      HWY_UNROLL(2)
      for (std::size_t part = 0; part < parts_per_row; ++part) {
        float* const stored = potential + row * row_width + part * lanes;
        const auto [drive, slope] = next[part];
        Floats v = hn::Load(floats, stored);
        const Flags fires = membrane.advance<method>(v, slope, drive.before, drive.after);
        hn::Store(v, floats, stored);
        store_bits(fires, fired + row, part);
        if constexpr (!usual) diverged |= (membrane.out_of_bounds(v) << (part * lanes)) & real;
        next[part] = open(row + 1, part);
      }
    }
    if (block.clusters - cluster < row_width) {
      for (std::size_t row = tile * block.cluster_size; row < end; ++row) fired[row] &= real;
    }
  }
  return diverged == 0;
}

bool advance_block(const GranuleCells::Constants& constants, const GranuleCells::Phase& phase,
                   const GranuleCells::Block& block, const std::int32_t* golgi_spikes,
                   RowBits* fired) {
  auto* kernel = &advance_block_by<Integrator::heun, false>;
  if (constants.membrane.integrator == Integrator::exponential) {
    kernel = constants.usual ? &advance_block_by<Integrator::exponential, true>
                             : &advance_block_by<Integrator::exponential, false>;
  }
  return kernel(constants, phase, block, golgi_spikes, fired);
}

void add_events(std::span<const std::uint32_t> events, std::uint32_t slots, float* ampa,
                float* nmda, float ampa_gain, float nmda_gain) {
  look_ahead(
      events, [=](std::uint32_t word) HWY_ATTR { return std::size_t{to_index(word, slots)}; },
      [=](std::size_t slot) HWY_ATTR {
        ampa[slot] += ampa_gain;
        nmda[slot] += nmda_gain;
      });
}

void set_where_fired(std::span<const Listed> fired, float value, float* stored) {
  look_ahead(fired, [=](Listed cell) HWY_ATTR { stored[cell.value()] = value; });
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
HWY_EXPORT(add_events);
HWY_EXPORT(set_where_fired);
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

/// Keeps the four streams of the update out of one another's cache sets.
std::size_t padded_stride(std::size_t slots) {
  constexpr std::size_t kilobyte = 1024 / sizeof(float);
  return slots % kilobyte == 0 ? slots + kilobyte / 2 : slots;
}

constexpr std::size_t block_width = GranuleLayout::block_width;

}  // namespace

GranuleCells::GranuleCells(const Parameters& parameters, Seed seed, std::size_t most_events,
                           std::size_t threads)
    : layout_(granule_layout(parameters)),
      constants_(constants_of(parameters, most_events)),
      phases_(phases_of(parameters, constants_.membrane)),
      field_stride_(padded_stride(layout_.slots_in(0))),
      block_starts_(
          block_starts(layout_.blocks(), fields * field_stride_ + 2 * block_width, threads)),
      state_(block_starts_.back()) {
  const auto start =
      initial_potentials(parameters.gr, CellKind::granule, layout_.cells(), parameters, seed);
  for (std::size_t cell = 0; cell < start.size(); ++cell) {
    state_[potential_index(cell)] = start[cell];
  }
}

std::size_t GranuleCells::potential_index(std::size_t cell) const {
  const std::size_t block = layout_.block_of(cell);
  return start_of(potential_field, block) + layout_.slot_of(cell) - layout_.first_slot(block);
}

void GranuleCells::excite(std::size_t block, std::int64_t step,
                          std::span<const std::uint32_t> events) {
  const Phase& phase = phase_at(step);
  const auto kernel = HWY_DYNAMIC_DISPATCH(add_events);
  kernel(events, static_cast<std::uint32_t>(layout_.slots_in(block)), field(ampa_field, block),
         field(nmda_field, block), phase[ampa_field].spike, phase[nmda_field].spike);
}

bool GranuleCells::advance(std::size_t block, std::int64_t step, const std::int32_t* golgi_spikes,
                           RowBits* fired) {
  float* const gaba = field(fields, block);
  const Block state{{field(ampa_field, block), field(nmda_field, block), field(ahp_field, block),
                     field(potential_field, block)},
                    {gaba, gaba + block_width},
                    layout_.clusters_in(block),
                    layout_.cluster_size};
  const auto kernel = HWY_DYNAMIC_DISPATCH(advance_block);
  return kernel(constants_, phase_at(step), state, golgi_spikes, fired);
}

void GranuleCells::finish(std::size_t block, std::int64_t step, std::span<const Listed> fired) {
  const Phase& phase = phase_at(step);
  const auto set = HWY_DYNAMIC_DISPATCH(set_where_fired);
  set(fired, phase[ahp_field].spike, field(ahp_field, block));

  if (&phase != &phases_.back()) return;
  const auto multiply = HWY_DYNAMIC_DISPATCH(multiply_in);
  for (std::size_t scaled = 0; scaled < scaled_fields; ++scaled) {
    multiply(phase[scaled].after, {field(scaled, block), layout_.slots_in(block)});
  }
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
