#include "model/granular/granule_cells.hpp"

#include <algorithm>
#include <cmath>

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "model/granular/granule_cells.cpp"
#include <hwy/foreach_target.h>

#include "model/common/membrane-inl.h"
#include "model/granular/spike_tally-inl.h"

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

/// The drive of each of a block's clusters from the leak and the Golgi cells. It is kept as plain
/// floats, for GCC copies a struct of vectors in halves, and the next load then stalls.
class ClusterDrives {
 public:
  HWY_INLINE ClusterDrives(const GranuleCells::Constants& constants,
                           const GranuleCells::Block& block, const Drive& steady,
                           const std::int32_t* golgi_spikes) {
    const std::array<Channel, 2> gaba = constants.gaba;
    for (std::size_t cluster = 0; cluster < GranuleLayout::block_width; cluster += lanes) {
      SharedDrive shared{steady, steady};
      const Floats arriving = hn::ConvertTo(floats, hn::Load(ints, golgi_spikes + cluster));
      HWY_UNROLL(2)
      for (std::size_t part = 0; part < gaba.size(); ++part) {
        float* const state = block.gaba[part] + cluster;
        const Floats opened = fused(arriving, all(gaba[part].gain), hn::Load(floats, state));
        hn::Store(add_channel(gaba[part], opened, shared.before, shared.after), floats, state);
      }
      hn::Store(shared.before.conductance, floats, &values_[0][cluster]);
      hn::Store(shared.before.current, floats, &values_[1][cluster]);
      hn::Store(shared.after.conductance, floats, &values_[2][cluster]);
      hn::Store(shared.after.current, floats, &values_[3][cluster]);
    }
  }

  [[nodiscard]] HWY_INLINE SharedDrive from(std::size_t cluster) const {
    const auto load = [&](std::size_t value)
                          HWY_ATTR { return hn::Load(floats, &values_[value][cluster]); };
    return {{load(0), load(1)}, {load(2), load(3)}};
  }

 private:
  alignas(cache_line) std::array<std::array<float, GranuleLayout::block_width>, 4> values_;
};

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

/// Where a cell's AMPA value is. Its NMDA value is a vector further on, so that on most processors
/// a mossy spike touches one cache line.
HWY_INLINE std::uint32_t excitation_index(std::uint32_t slot) {
  return slot + (slot & ~std::uint32_t{lanes - 1});
}

/// The loop that takes most of a run's time. Arguments are copies, so stores cannot alias them.
template <Integrator method, bool usual>
HWY_NOINLINE GranuleCells::StepResult update_cells(const GranuleCells::Constants& constants,
                                                   const GranuleCells::Scaling scaling,
                                                   const GranuleCells::Block block,
                                                   const std::int32_t* golgi_spikes,
                                                   const SpikeBuffer::SpikeOutput output) {
  const MembraneLanes membrane(constants.membrane);
  unsigned diverged = 0;
  SpikeTally::Notes notes;
  SpikeTally tally(output, block.cluster_size, notes);

  const ClusterDrives shared(constants, block, membrane.steady, golgi_spikes);

  for (std::size_t tile = 0; tile < rows_for(block.clusters); ++tile) {
    const unsigned real = real_lanes(block.clusters - tile * row_width);
    const auto open = [&](std::size_t of_row, std::size_t part) HWY_ATTR {
      const std::size_t slot = of_row * row_width + part * lanes;
      SharedDrive drive = shared.from(tile * row_width + part * lanes);
      add_scaled<usual>(drive, block.excitation + 2 * slot, scaling.ampa);
      add_scaled<usual>(drive, block.excitation + 2 * slot + lanes, scaling.nmda);
      add_scaled<false>(drive, block.ahp + slot, scaling.ahp);
      return OpenCells{drive, drive.before.slope(hn::Load(floats, block.potential + slot))};
    };
    // A cell's update is one long chain, too long for a processor to overlap enough of them. So
    // each row is opened a turn early; the block's state goes on past the last.
    std::array<OpenCells, parts_per_row> next;
    for (std::size_t part = 0; part < parts_per_row; ++part)
      next[part] = open(tile * block.cluster_size, part);

    tally.alongside((tile + 1) * block.cluster_size, [&](std::size_t row) HWY_ATTR {
      HWY_UNROLL(2)
      for (std::size_t part = 0; part < parts_per_row; ++part) {
        float* const stored = block.potential + row * row_width + part * lanes;
        const auto [drive, slope] = next[part];
        Floats v = hn::Load(floats, stored);
        const Flags fires = membrane.advance<method>(v, slope, drive.before, drive.after);
        hn::Store(v, floats, stored);
        store_bits(fires, output.rows + row, part);
        if constexpr (!usual) diverged |= (membrane.out_of_bounds(v) << (part * lanes)) & real;
        next[part] = open(row + 1, part);
      }
      if constexpr (!usual) output.rows[row] &= real;
    });
  }
  return {tally.finish(), diverged == 0};
}

HWY_INLINE void add_events(std::span<std::uint32_t> events, const GranuleCells::Scaling& scaling,
                           const GranuleCells::Block& block, Slot spare) {
  const auto slots = static_cast<std::uint32_t>(block.slots);
  std::uint32_t* const words = events.data();
  // A count of whole batches seldom changes, so the end of this loop is predicted.
  const std::size_t count = RandomSource::whole_batches(events.size());
  for (std::size_t first = 0; first < count; first += lanes) {
#if HWY_TARGET == HWY_SCALAR
    words[first] = excitation_index(to_index(words[first], slots));
#else
    const hn::RebindToUnsigned<decltype(floats)> narrow;
    const hn::RepartitionToWide<decltype(narrow)> wide;
    const auto word = hn::LoadU(narrow, words + first);
    const auto upper = [&](auto pairs) HWY_ATTR {
      return hn::BitCast(narrow, hn::ShiftRight<32>(hn::BitCast(wide, pairs)));
    };
    const auto slot =
        hn::OddEven(hn::BitCast(narrow, hn::MulEven(upper(word), hn::Set(narrow, slots))),
                    upper(hn::MulEven(word, hn::Set(narrow, slots))));
    hn::StoreU(hn::Add(slot, hn::AndNot(hn::Set(narrow, lanes - 1), slot)), narrow, words + first);
#endif
  }
  std::fill_n(words + events.size(), 4, excitation_index(spare));

  in_fours<std::uint32_t>(events, [excitation = block.excitation, ampa = scaling.ampa.spike,
                                   nmda = scaling.nmda.spike](const auto& indices) HWY_ATTR {
    HWY_UNROLL(4)
    for (const std::size_t index : indices) {
      excitation[index] += ampa;
      excitation[index + lanes] += nmda;
    }
  });
}

HWY_INLINE void multiply_scales_in(const GranuleCells::Scaling scaling,
                                   const GranuleCells::Block block) {
  const auto multiply = [](float* stored, float scale) HWY_ATTR {
    hn::Store(hn::Mul(hn::Load(floats, stored), all(scale)), floats, stored);
  };
  for (std::size_t slot = 0; slot < block.slots; slot += lanes) {
    multiply(block.excitation + 2 * slot, scaling.ampa.after);
    multiply(block.excitation + 2 * slot + lanes, scaling.nmda.after);
    multiply(block.ahp + slot, scaling.ahp.after);
  }
}

GranuleCells::StepResult advance_block(const GranuleCells::Constants& constants,
                                       const GranuleCells::Scaling& scaling,
                                       const GranuleCells::Block& block,
                                       const GranuleCells::Input& input,
                                       const SpikeBuffer::SpikeOutput& output) {
  add_events(input.mossy_events, scaling, block, output.spare);

  auto* update = &update_cells<Integrator::heun, false>;
  if (constants.membrane.integrator == Integrator::exponential) {
    update = constants.usual && block.clusters % row_width == 0
                 ? &update_cells<Integrator::exponential, true>
                 : &update_cells<Integrator::exponential, false>;
  }
  const GranuleCells::StepResult result =
      update(constants, scaling, block, input.golgi_spikes, output);

  in_fours(result.fired, [ahp = block.ahp, full = scaling.ahp.spike](const auto& slots) HWY_ATTR {
    for (const std::size_t slot : slots) ahp[slot] = full;
  });
  if (scaling.last) multiply_scales_in(scaling, block);
  return result;
}

/// Its AMPA and NMDA, whose places depend on the width of a vector.
std::array<float, 2> stored_excitation(const GranuleCells::Block& block, std::uint32_t slot) {
  return {block.excitation[excitation_index(slot)],
          block.excitation[excitation_index(slot) + lanes]};
}

}  // namespace blinksweep::model::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace blinksweep::model {
namespace {

HWY_EXPORT(advance_block);
HWY_EXPORT(stored_excitation);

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
std::vector<GranuleCells::Scaling> scalings_of(const Parameters& parameters,
                                               const Membrane& membrane) {
  constexpr std::size_t most_scalings = 64;
  constexpr double smallest_scale = 0x1p-64;
  const std::array channels{membrane.channel(parameters.mf_gr.weight, parameters.mf_gr.ampa),
                            membrane.channel(parameters.mf_gr.weight, parameters.mf_gr.nmda),
                            membrane.ahp};
  std::array scales{1.0, 1.0, 1.0};
  std::vector<GranuleCells::Scaling> scalings;
  const auto lasts = [&](std::size_t field) {
    return scales[field] * std::max<double>(channels[field].decay, smallest_scale) >=
           smallest_scale;
  };
  const auto decay = [&](std::size_t field, bool spike_at_end) {
    const Channel& channel = channels[field];
    const double before = scales[field];
    const double after = scales[field] *= std::max<double>(channel.decay, smallest_scale);
    return GranuleCells::Scaled{static_cast<float>(before), static_cast<float>(after),
                                static_cast<float>(channel.gain / (spike_at_end ? after : before)),
                                channel.reversal};
  };
  while (scalings.size() < most_scalings && lasts(0) && lasts(1) && lasts(2)) {
    scalings.push_back({decay(0, false), decay(1, false), decay(2, true)});
  }
  scalings.back().last = true;
  return scalings;
}

/// Keeps the streams of the update out of one another's cache sets.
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
      scalings_(scalings_of(parameters, constants_.membrane)) {
  // A block's state is in one piece: four floats a cell, then the inhibition of its clusters.
  const std::size_t stride = padded_stride(SpikeBuffer::slots_with_spare(layout_));
  // A processor's prefetcher runs on past the end of a block, and would take the next one's lines
  // from another thread at every step. Between distant cores, that costs most of what threads gain.
  const std::size_t gap = threads > 1 ? stride : 0;
  const std::size_t block_stride = 4 * stride + 2 * block_width + gap;
  state_.resize(layout_.blocks() * block_stride);
  for (std::size_t block = 0; block < layout_.blocks(); ++block) {
    float* const first = &state_[block * block_stride];
    blocks_.push_back({.excitation = first,
                       .ahp = first + 2 * stride,
                       .potential = first + 3 * stride,
                       .gaba = {first + 4 * stride, first + 4 * stride + block_width},
                       .clusters = layout_.clusters_in(block),
                       .cluster_size = layout_.cluster_size,
                       .slots = layout_.slots_in(block)});
  }

  const auto start =
      initial_potentials(parameters.gr, CellKind::granule, layout_.cells(), parameters, seed);
  for (std::size_t cell = 0; cell < start.size(); ++cell) *potential_of(cell) = start[cell];
}

void GranuleCells::change_to(const Parameters& values, std::size_t most_events) {
  const bool was_usual = constants_.usual;  // if not, a huge conductance may still be decaying
  constants_ = constants_of(values, most_events);
  constants_.usual = constants_.usual && was_usual;
  scalings_ = scalings_of(values, constants_.membrane);
}

float* GranuleCells::potential_of(std::size_t cell) const {
  return blocks_[layout_.block_of(cell)].potential + layout_.slot_in_block(cell);
}

GranuleCells::StepResult GranuleCells::advance(std::size_t block, const Scaling& scaling,
                                               const Input& input,
                                               const SpikeBuffer::SpikeOutput& output) {
  const auto kernel = HWY_DYNAMIC_DISPATCH(advance_block);
  return kernel(constants_, scaling, blocks_[block], input, output);
}

CellState GranuleCells::state_of(std::size_t cell, std::int64_t steps_done,
                                 const Parameters& parameters) const {
  const Block& block = blocks_[layout_.block_of(cell)];
  const auto slot = static_cast<std::uint32_t>(layout_.slot_in_block(cell));
  const std::size_t cluster = cell / layout_.cluster_size % block_width;
  const auto [ampa, nmda] = HWY_DYNAMIC_DISPATCH(stored_excitation)(block, slot);
  const Scaling& next = scaling_at(steps_done);
  const Membrane& membrane = constants_.membrane;
  return {*potential_of(cell),
          {membrane.channel(1, parameters.mf_gr.ampa).conductance(double{ampa} * next.ampa.before),
           membrane.channel(1, parameters.mf_gr.nmda).conductance(double{nmda} * next.nmda.before),
           constants_.gaba[0].conductance(block.gaba[0][cluster]) +
               constants_.gaba[1].conductance(block.gaba[1][cluster]),
           membrane.ahp.conductance(double{block.ahp[slot]} * next.ahp.before)}};
}

std::vector<float> GranuleCells::potentials() const {
  std::vector<float> all(layout_.cells());
  for (std::size_t cell = 0; cell < all.size(); ++cell) all[cell] = *potential_of(cell);
  return all;
}

}  // namespace blinksweep::model
#endif
