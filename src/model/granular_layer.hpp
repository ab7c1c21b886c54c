#pragma once

#include <array>
#include <cstddef>
#include <cstdint>
#include <optional>
#include <span>
#include <vector>

#include "blinksweep/model/external_input.hpp"
#include "blinksweep/model/observer.hpp"
#include "model/golgi_excitation.hpp"
#include "model/golgi_inhibition.hpp"
#include "model/granule_cells.hpp"
#include "model/parallel_fibres.hpp"
#include "model/population.hpp"
#include "model/ring_segments.hpp"
#include "model/thread_share.hpp"

namespace blinksweep::model {

/// Granule cells, Golgi cells and the parallel fibres. Within a step, a block reads only what the
/// last step left, so blocks can advance in any order and on any thread.
class GranularLayer {
 public:
  struct Step {
    std::int64_t number = 0;
    Moment moment;
    PlasticityAction action;

    /// Results alternate between two sides: the last step's are read while this one's are written.
    [[nodiscard]] std::size_t side() const { return static_cast<std::size_t>(number % 2); }
  };

  /// One thread's scratch space.
  struct Workspace {
    AlignedArray<std::uint32_t> words;
    AlignedArray<float> rates;
  };

  using Blocks = std::span<const std::size_t>;

  GranularLayer(const Parameters& parameters, Seed seed, const ExternalInput& input,
                const std::vector<float>& recent_rates, std::size_t threads);

  [[nodiscard]] Workspace make_workspace() const;
  [[nodiscard]] const GranuleLayout& layout() const { return layout_; }

  /// Each part runs over all the blocks before the next starts, so that the processor overlaps
  /// their many short waits for memory.
  void advance(Blocks blocks, const Step& step, Workspace& workspace) {
    update_golgi(blocks, step);
    inhibit(blocks, step);
    for (const std::size_t block : blocks) {
      add_input(block, step, workspace);
      update_granules(block, step);
    }
    apply_plasticity(blocks, step, workspace);
    deliver(blocks, step);
  }

  // The parts of advance().
  void update_golgi(Blocks blocks, const Step& step);
  void inhibit(Blocks blocks, const Step& step);
  void add_input(std::size_t block, const Step& step, Workspace& workspace);
  void update_granules(std::size_t block, const Step& step);
  void apply_plasticity(Blocks blocks, const Step& step, Workspace& workspace);
  void deliver(Blocks blocks, const Step& step);

  /// Starts to fetch what blocks will read of the last step, which another core may hold.
  void prefetch_neighbours(Blocks blocks, const Step& step) const;

  /// Once every block has done `step`: fills this layer's part of the report and what each
  /// Purkinje cell hears. Returns the kind of cell that left its bounds, if any did.
  std::optional<CellKind> gather(const Step& step, StepReport& report,
                                 std::span<FibreVolley> heard);

  [[nodiscard]] const GranuleCells& granule_cells() const { return granules_; }
  [[nodiscard]] const Population& golgi_cells() const { return golgi_; }
  [[nodiscard]] const ParallelFibres& fibres() const { return fibres_; }

 private:
  struct Results {
    AlignedArray<std::int32_t> cluster_counts;
    AlignedArray<RowBits> golgi_fired;
    AlignedArray<FibreVolley> segments;
    // By block. They are seldom written, so their cache lines stay where they are read.
    std::vector<double> recent_ltd;
    std::vector<std::uint8_t> granules_diverged;
    std::vector<std::uint8_t> golgi_diverged;
  };

  BlockSpikes spikes_of(std::size_t block, const Step& step);
  [[nodiscard]] std::size_t scratch_index(std::size_t block) const {
    return block * GranuleLayout::block_width + gaps_.before(block);
  }

  GranuleLayout layout_;
  ThreadGaps gaps_;
  const ExternalInput& input_;
  GranuleCells granules_;
  Population golgi_;
  ParallelFibres fibres_;
  GolgiExcitation excitation_;
  GolgiInhibition inhibition_;
  RingSegments segments_;
  std::array<Results, 2> results_;
  // By cluster from scratch_index(), from one part of a step to the next.
  AlignedArray<std::int32_t> golgi_spikes_;
  AlignedArray<std::int32_t> depressions_;
};

}  // namespace blinksweep::model
