#pragma once

#include <atomic>
#include <cstddef>
#include <cstdint>
#include <functional>
#include <memory>
#include <optional>
#include <span>
#include <vector>

#include "blinksweep/model/cell_state.hpp"
#include "blinksweep/model/granular/mossy_input.hpp"
#include "blinksweep/model/protocol.hpp"
#include "model/common/population.hpp"
#include "model/common/spike_buffer.hpp"
#include "model/common/spin_barrier.hpp"
#include "model/granular/golgi_excitation.hpp"
#include "model/granular/golgi_inhibition.hpp"
#include "model/granular/granule_cells.hpp"
#include "model/granular/thread_share.hpp"

namespace blinksweep::model {

/// Mossy input, granule cells and Golgi cells. It hears nothing from the rest of the circuit.
///
/// Each kind of cell hears only the other, and one step late. So they take turns: from granule
/// spikes up to step t - 1 the Golgi cells can reach t, the granule cells then t + 1, and so on. A
/// block thus takes two steps while it is in the cache.
class GranularLayer {
 public:
  using Step = SpikeBuffer::Step;

  /// A potential left its bounds.
  struct Fault {
    std::int64_t step;
    CellKind kind;
  };

  /// Scratch memory of one thread, and the blocks that it advances.
  struct ThreadScratch {
    ThreadShare share;
    AlignedArray<std::uint32_t> random_words;
  };

  GranularLayer(const Protocol& protocol, Seed seed, std::size_t threads, SpikeBuffer& spikes);

  /// Takes the tone and the weights of another of its protocol's phases. Call it between stretches.
  void change_to(const Parameters& values);

  [[nodiscard]] ThreadScratch make_scratch(std::size_t thread, std::size_t threads) const;

  /// Every thread calls this with the same stretch of steps. The buffer holds them once all have
  /// returned. `on_ready` hears meanwhile how many of them it already holds.
  void advance(std::span<const Step> steps, ThreadScratch& scratch,
               SpinBarrier::Participant& participant,
               const std::function<void(std::size_t)>& on_ready = {});

  /// The earliest so far.
  [[nodiscard]] std::optional<Fault> fault() const;

  [[nodiscard]] std::vector<float> potentials(CellKind kind) const {
    return kind == CellKind::granule ? granules_.potentials() : golgi_.potentials();
  }
  [[nodiscard]] CellState state_of(CellId cell, std::int64_t steps_done) const;

  /// Upper estimates of its memory, and of what each thread's scratch adds.
  static double bytes(const Parameters& parameters);
  static double scratch_bytes(const Parameters& parameters);

 private:
  using Blocks = std::span<const std::size_t>;

  void advance_golgi(Blocks blocks, std::span<const Step> steps);
  void advance_granules(Blocks blocks, std::span<const Step> steps, ThreadScratch& scratch);
  void note(Fault fault);

  Parameters parameters_;  // for what never changes
  Seed seed_;
  std::size_t scratch_size_;
  GranuleLayout layout_;
  SpikeBuffer& spikes_;
  MossyInput input_;
  GranuleCells granules_;
  Population golgi_;
  std::unique_ptr<GolgiExcitation> excitation_;
  GolgiInhibition inhibition_;
  std::atomic<std::int64_t> earliest_fault_;  // twice its step, and one more for a Golgi cell
};

}  // namespace blinksweep::model
