#include "model/granule_cells.hpp"

#include <algorithm>
#include <cmath>

#include "blinksweep/model/external_input.hpp"

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "model/granule_cells.cpp"
#include <hwy/foreach_target.h>

#include "model/membrane-inl.h"

HWY_BEFORE_NAMESPACE();
namespace blinksweep::model::HWY_NAMESPACE {

/// What the cells of some clusters share during one step.
struct ClusterLanes {
  Drive before;
  Drive after;
  Ints spikes;
};

HWY_INLINE ClusterLanes open_inhibition(const GranuleCells::Constants& constants,
                                        const GranuleCells::Block& block, std::size_t cluster,
                                        const Drive& steady, const std::int32_t* golgi_spikes) {
  ClusterLanes shared{steady, steady, hn::Zero(ints)};
  const Floats arriving = hn::ConvertTo(floats, hn::Load(ints, golgi_spikes + cluster));
  for (std::size_t part = 0; part < 2; ++part) {
    const Channel& channel = constants.gaba[part];
    float* const state = block.gaba[part] + cluster;
    const Floats opened = fused(arriving, all(channel.gain), hn::Load(floats, state));
    const Floats decayed = hn::Mul(opened, all(channel.decay));
    shared.before = shared.before.with(opened, all(channel.reversal));
    shared.after = shared.after.with(decayed, all(channel.reversal));
    hn::Store(decayed, floats, state);
  }
  return shared;
}

template <bool usual>
HWY_INLINE Drive excited(const Drive& shared, Floats onset, Floats tail, const MossySynapse& mossy) {
  const Floats conductance = hn::Add(shared.conductance, hn::Add(onset, tail));
  if constexpr (usual) return {conductance, shared.current};
  return {conductance, fused(onset, all(mossy.onset_reversal),
                             fused(tail, all(mossy.tail_reversal), shared.current))};
}

/// The loop that takes most of a run's time.
template <Integrator method, bool usual>
HWY_NOINLINE bool advance_block_by(const GranuleCells::Constants& constants,
                                   const GranuleCells::Block block,
                                   const std::int32_t* golgi_spikes, BlockSpikes& spikes) {
  const MembraneLanes membrane(constants.membrane);
  const MossySynapse mossy = constants.mossy;
  const Floats onset_decay = all(mossy.onset_decay);
  const Floats tail_decay = all(mossy.tail_decay);
  const Floats onset_to_tail = all(mossy.onset_to_tail);
  RowBits* const fired = spikes.fired;
  std::uint16_t* const active_rows = spikes.active_rows;
  std::size_t active = 0;
  unsigned diverged = 0;

  for (std::size_t tile = 0; tile < rows_for(block.clusters); ++tile) {
    const std::size_t cluster = tile * row_width;
    const unsigned real = real_lanes(block.clusters - cluster);
    std::array<ClusterLanes, parts_per_row> shared;
    for (std::size_t part = 0; part < parts_per_row; ++part) {
      shared[part] =
          open_inhibition(constants, block, cluster + part * lanes, membrane.steady, golgi_spikes);
    }

    for (std::size_t row = tile * block.cluster_size; row < (tile + 1) * block.cluster_size; ++row) {
      unsigned bits = 0;
      HWY_UNROLL(2)
      for (std::size_t part = 0; part < parts_per_row; ++part) {
        const std::size_t slot = row * row_width + part * lanes;
        const Floats onset = hn::Load(floats, block.onset + slot);
        const Floats tail = hn::Load(floats, block.tail + slot);
        Floats v = hn::Load(floats, block.potential + slot);
        Floats ahp = hn::Load(floats, block.ahp + slot);

        const Floats next_onset = hn::Mul(onset, onset_decay);
        const Floats next_tail = fused(onset, onset_to_tail, hn::Mul(tail, tail_decay));
        const Flags fires = membrane.advance<method>(
            v, ahp, excited<usual>(shared[part].before, onset, tail, mossy),
            excited<usual>(shared[part].after, next_onset, next_tail, mossy));

        hn::Store(next_onset, floats, block.onset + slot);
        hn::Store(next_tail, floats, block.tail + slot);
        hn::Store(v, floats, block.potential + slot);
        hn::Store(ahp, floats, block.ahp + slot);
        shared[part].spikes = count_flags(shared[part].spikes, fires);
        bits |= bits_of(fires) << (part * lanes);
        if constexpr (!usual) diverged |= (membrane.out_of_bounds(v) << (part * lanes)) & real;
      }
      bits &= real;
      fired[row] = static_cast<RowBits>(bits);
      active_rows[active] = static_cast<std::uint16_t>(row);
      active += bits != 0 ? 1 : 0;
    }

    spikes.tile_starts[tile + 1] = active;
    for (std::size_t part = 0; part < parts_per_row; ++part) {
      hn::Store(shared[part].spikes, ints, spikes.cluster_counts + cluster + part * lanes);
    }
  }
  return diverged == 0;
}

bool advance_block(const GranuleCells::Constants& constants, const GranuleCells::Block& block,
                   const std::int32_t* golgi_spikes, BlockSpikes& spikes) {
  if (constants.usual) {
    return advance_block_by<Integrator::exponential, true>(constants, block, golgi_spikes, spikes);
  }
  if (constants.membrane.integrator == Integrator::exponential) {
    return advance_block_by<Integrator::exponential, false>(constants, block, golgi_spikes, spikes);
  }
  return advance_block_by<Integrator::heun, false>(constants, block, golgi_spikes, spikes);
}

}  // namespace blinksweep::model::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace blinksweep::model {
namespace {

HWY_EXPORT(advance_block);

/// An exponential step moves v toward a weighted mean of the reversal potentials, so v stays
/// among them for as long as the conductances are too small to overflow the update.
bool stays_in_bounds(const Parameters& parameters, double most_conductance) {
  const Cell& cell = parameters.gr;
  if (cell.g_leak == 0) return false;
  const double furthest =
      std::max({std::abs(cell.v_leak) + parameters.v_spread, std::abs(cell.v_ahp),
                std::abs(cell.v_leak + cell.i_ext / cell.g_leak),
                std::abs(parameters.go_gr.gaba.v_reversal)});
  return most_conductance < 1e7 && 1.01 * furthest < std::min(parameters.v_limit, 1e6);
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
  return {membrane, MossySynapse(ampa, nmda), gaba, usual};
}

/// Starts each field a quarter of a page after the last, so that the four streams of the update
/// use different cache sets.
std::size_t padded_stride(std::size_t slots) {
  constexpr std::size_t page = 4096 / sizeof(float);
  return (slots + page - 1) / page * page + page / 4;
}

}  // namespace

MossySynapse::MossySynapse(const Channel& ampa, const Channel& nmda)
    : gain(ampa.gain + nmda.gain),
      onset_decay(ampa.decay),
      tail_decay(nmda.decay),
      tail_reversal(nmda.reversal) {
  if (gain == 0) return;
  onset_to_tail = nmda.gain * (nmda.decay - ampa.decay) / gain;
  onset_reversal = (ampa.gain * ampa.reversal + nmda.gain * nmda.reversal) / gain;
}

GranuleCells::GranuleCells(const Parameters& parameters, Seed seed, std::size_t most_events)
    : layout_(granule_layout(parameters)),
      constants_(constants_of(parameters, most_events)),
      field_stride_(padded_stride(layout_.slots())),
      state_(fields * field_stride_),
      gaba_{AlignedArray<float>(layout_.tiles() * row_width),
            AlignedArray<float>(layout_.tiles() * row_width)} {
  const auto start =
      initial_potentials(parameters.gr, CellKind::granule, layout_.cells(), parameters, seed);
  for (std::size_t cell = 0; cell < start.size(); ++cell) {
    field(potential_field, 0)[layout_.slot_of(cell)] = start[cell];
  }
}

void GranuleCells::excite(std::size_t block, std::span<const std::uint32_t> events) {
  float* const onset = field(onset_field, block);
  const auto slots = static_cast<std::uint32_t>(layout_.rows_in(block) * row_width);
  const float gain = constants_.mossy.gain;
  for (const std::uint32_t word : events) onset[to_index(word, slots)] += gain;
}

bool GranuleCells::advance(const std::int32_t* golgi_spikes, BlockSpikes& spikes) {
  const std::size_t block = spikes.block;
  const std::size_t cluster = block * GranuleLayout::block_width;
  const Block state{field(potential_field, block),
                    field(onset_field, block),
                    field(tail_field, block),
                    field(ahp_field, block),
                    {&gaba_[0][cluster], &gaba_[1][cluster]},
                    layout_.clusters_in(block),
                    layout_.cluster_size};
  const auto kernel = HWY_DYNAMIC_DISPATCH(advance_block);
  return kernel(constants_, state, golgi_spikes, spikes);
}

std::vector<float> GranuleCells::potentials() const {
  std::vector<float> all(layout_.cells());
  for (std::size_t cell = 0; cell < all.size(); ++cell) {
    all[cell] = state_[potential_field * field_stride_ + layout_.slot_of(cell)];
  }
  return all;
}

}  // namespace blinksweep::model
#endif
