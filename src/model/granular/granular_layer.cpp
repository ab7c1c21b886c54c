#include "model/granular/granular_layer.hpp"

#include <algorithm>
#include <array>
#include <cmath>

#include "blinksweep/model/consistency.hpp"
#include "blinksweep/model/parameter_key.hpp"

namespace blinksweep::model {
namespace {

constexpr std::int64_t no_fault = INT64_MAX;

std::vector<Population::Synapse> golgi_synapses(const Parameters& values) {
  const Membrane membrane(values.go, values);
  const auto& fibres = values.gr_go;
  const auto nmda = membrane.channels(fibres.weight, fibres.nmda);
  return {{0, membrane.channel(fibres.weight, fibres.ampa)}, {0, nmda[0]}, {0, nmda[1]}};
}

Population make_golgi_cells(const Parameters& parameters, Seed seed) {
  return {Membrane(parameters.go, parameters), golgi_synapses(parameters),
          initial_potentials(parameters.go, CellKind::golgi, granule_layout(parameters).clusters,
                             parameters, seed)};
}

std::size_t largest_scratch(const Protocol& protocol) {
  std::size_t largest = 0;
  for (const auto& change : protocol.granular_values()) {
    const MossyInput input(protocol.phase_of(change.from_trial).values, {});
    largest = std::max(largest, input.scratch_size());
  }
  return largest;
}

/// No step of any phase has a higher summed rate of a cell's mossy fibres [Hz].
double mossy_rate_bound(const Parameters& parameters) {
  static const std::array keys{parameter_named("cs.transient_rate"),
                               parameter_named("cs.sustained_rate"),
                               parameter_named("cs.background_rate")};
  const auto& [transient, sustained, background] = keys;
  const auto highest = [&](const ParameterKey& key) {
    double rate = key.get(parameters);
    for (const PhaseChanges& phase : parameters.protocol) {
      const auto change = phase.values.find(key.row);
      if (change != phase.values.end()) rate = std::max(rate, change->second);
    }
    return rate;
  };
  const double between_tones = highest(background);
  const int transient_fibres = parameters.mf_gr.fibres / 2;
  return transient_fibres * std::max(highest(transient), between_tones) +
         (parameters.mf_gr.fibres - transient_fibres) * std::max(highest(sustained), between_tones);
}

/// Asks early for the right to write, which another thread's reading has taken away.
void prefetch_for_writing(const void* first, std::size_t bytes) {
  for (std::size_t offset = 0; offset < bytes; offset += cache_line) {
    const char* const line = static_cast<const char*>(first) + offset;
#ifdef __x86_64__
    // Without a flag for it, compilers turn the builtin into a prefetch for reading.
    asm volatile("prefetchw (%0)" : : "r"(line));
#else
    __builtin_prefetch(line, 1);
#endif
  }
}

std::size_t side_of(std::int64_t step) { return static_cast<std::size_t>(step) % 2; }

}  // namespace

GranularLayer::GranularLayer(const Protocol& protocol, Seed seed, std::size_t threads,
                             SpikeBuffer& spikes)
    : parameters_(protocol.start()),
      seed_(seed),
      scratch_size_(largest_scratch(protocol)),
      layout_(granule_layout(parameters_)),
      spikes_(spikes),
      input_(parameters_, seed),
      granules_(parameters_, seed, scratch_size_, threads),
      golgi_(make_golgi_cells(parameters_, seed)),
      excitation_(GolgiExcitation::make(parameters_, seed)),
      inhibition_(layout_, draw_golgi_contacts(parameters_, seed)),
      earliest_fault_(no_fault) {}

void GranularLayer::change_to(const Parameters& values) {
  input_ = MossyInput(values, seed_);
  granules_.change_to(values, scratch_size_);
  golgi_.change_to(golgi_synapses(values));
}

CellState GranularLayer::state_of(CellId cell, std::int64_t steps_done) const {
  if (cell.kind == CellKind::granule)
    return granules_.state_of(cell.number, steps_done, parameters_);
  const auto [potential, parts] = golgi_.state_of(cell.number);
  return {potential, {parts[0], parts[1] + parts[2], parts[3]}};  // NMDA has a fast and a slow part
}

GranularLayer::ThreadScratch GranularLayer::make_scratch(std::size_t thread,
                                                         std::size_t threads) const {
  return {{parameters_, thread, threads},
          AlignedArray<std::uint32_t>(scratch_size_ + SpikeBuffer::slack)};
}

// A thread waits only before its edges, and for spikes that were written half a round before.
void GranularLayer::advance(std::span<const Step> steps, ThreadScratch& scratch,
                            SpinBarrier::Participant& participant,
                            const std::function<void(std::size_t)>& on_ready) {
  const auto two_before = [&](std::size_t end) {
    const std::size_t first = std::max<std::size_t>(end, 2) - 2;
    return steps.first(std::min(end, steps.size())).subspan(std::min(first, steps.size()));
  };
  std::vector<std::size_t>& inner = scratch.share.inner;
  for (std::size_t done = 0; done <= steps.size(); done += 2) {
    participant.wait();
    advance_golgi(scratch.share.edges, two_before(done + 1));
    participant.arrive();
    advance_golgi(inner, two_before(done + 1));

    advance_granules(Blocks(inner).first(inner.size() / 2), two_before(done + 2), scratch);
    participant.wait();
    advance_granules(scratch.share.edges, two_before(done + 2), scratch);
    participant.arrive();
    // The others have begun this round, so they have finished the one before.
    if (on_ready && done > 0) on_ready(done - 1);
    advance_granules(Blocks(inner).subspan(inner.size() / 2), two_before(done + 2), scratch);
    // Turning round starts on the blocks that are still in the cache.
    std::reverse(inner.begin(), inner.end());
  }
}

void GranularLayer::advance_golgi(Blocks blocks, std::span<const Step> steps) {
  for (const std::size_t block : blocks) {
    const std::size_t first_row = block * GranuleLayout::tiles_per_block;
    for (const Step& step : steps) {
      excitation_->collect(block, side_of(step.number - 1),
                           &golgi_.input(0, block * GranuleLayout::block_width),
                           golgi_.row_stride());
      const auto fired =
          spikes_.golgi_rows(step.in_ring).subspan(first_row, layout_.tiles_in(block));
      if (!golgi_.advance(first_row, fired)) note({step.number, CellKind::golgi});
    }
  }
}

void GranularLayer::advance_granules(Blocks blocks, std::span<const Step> steps,
                                     ThreadScratch& scratch) {
  if (steps.empty()) return;
  const std::array scalings{&granules_.scaling_at(steps.front().number),
                            &granules_.scaling_at(steps.back().number)};
  for (const std::size_t block : blocks) {
    for (std::size_t index = 0; index < steps.size(); ++index) {
      const Step& step = steps[index];
      const SpikeBuffer::SpikeOutput output = spikes_.output(block, step);
      prefetch_for_writing(output.counts, GranuleLayout::block_width * sizeof(Slot));
      prefetch_for_writing(output.cells, 8 * cache_line);
      prefetch_for_writing(output.next_cells, 1);
      prefetch_for_writing(output.rows, layout_.rows_in(block) * sizeof(RowBits));
      alignas(cache_line) GolgiInhibition::Counts counts;
      const std::int32_t* const golgi_spikes =
          inhibition_.collect(block, spikes_.golgi_rows(spikes_.before(step.in_ring)), counts);
      const auto events =
          input_.granule_events(block, step.number, step.moment, scratch.random_words);
      const auto [fired, in_bounds] =
          granules_.advance(block, *scalings[index], {events, golgi_spikes}, output);
      if (!in_bounds) note({step.number, CellKind::granule});
      excitation_->send(block, fired, output.counts, side_of(step.number));
    }
  }
}

void GranularLayer::note(Fault fault) {
  const std::int64_t code = 2 * fault.step + (fault.kind == CellKind::golgi ? 1 : 0);
  std::int64_t known = earliest_fault_;
  while (code < known && !earliest_fault_.compare_exchange_weak(known, code)) {
  }
}

std::optional<GranularLayer::Fault> GranularLayer::fault() const {
  const std::int64_t code = earliest_fault_;
  if (code == no_fault) return std::nullopt;
  return Fault{code / 2, code % 2 == 1 ? CellKind::golgi : CellKind::granule};
}

double GranularLayer::bytes(const Parameters& parameters) {
  const GranuleLayout layout = granule_layout(parameters);
  // Four floats of state, one of gap, and two words while the potentials are drawn.
  const double per_slot = 28;
  const double per_cluster =
      160 + 10 * golgi_contacts_per_cluster(parameters) + parameters.go_gr.reach / 6.0;
  return per_slot * static_cast<double>(layout.slots()) +
         per_cluster * static_cast<double>(layout.clusters) + GolgiExcitation::bytes(parameters);
}

double GranularLayer::scratch_bytes(const Parameters& parameters) {
  // A word for each mossy spike that a block can get in one step, far out in the Poisson tail.
  const double mean = static_cast<double>(granule_layout(parameters).slots_in(0)) *
                      mossy_rate_bound(parameters) / steps_per_second;
  const double words = mean + 8 * std::sqrt(mean) + 256;
  using Allocator = AlignedAllocator<std::uint32_t>;
  return words * sizeof(std::uint32_t) +
         static_cast<double>(Allocator::alignment(static_cast<std::size_t>(words)));
}

}  // namespace blinksweep::model
