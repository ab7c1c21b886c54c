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
  struct alignas(cache_line) Workspace {
    std::array<std::int32_t, GranuleLayout::block_width> golgi_spikes{};
    std::array<std::int32_t, GranuleLayout::block_width> depressions{};
    AlignedArray<std::uint32_t> words;
    AlignedArray<float> rates;
    BlockSpikes spikes;
  };

  GranularLayer(const Parameters& parameters, Seed seed, const ExternalInput& input,
                const std::vector<float>& recent_rates);

  [[nodiscard]] Workspace make_workspace() const;
  [[nodiscard]] const GranuleLayout& layout() const { return layout_; }

  void advance(std::size_t block, const Step& step, Workspace& workspace) {
    add_input(block, step, workspace);
    update_granules(block, step, workspace);
    update_golgi(block, step);
    apply_plasticity(block, step, workspace);
    deliver(block, step, workspace);
  }

  /// Starts to fetch what a block will read of the last step, which another core may hold.
  void prefetch_neighbours(std::size_t block, const Step& step) const;

  // The parts of advance(), in its order.
  void add_input(std::size_t block, const Step& step, Workspace& workspace);
  void update_granules(std::size_t block, const Step& step, Workspace& workspace);
  void update_golgi(std::size_t block, const Step& step);
  void apply_plasticity(std::size_t block, const Step& step, Workspace& workspace);
  void deliver(std::size_t block, const Step& step, Workspace& workspace);

  /// Once every block has done `step`: fills this layer's part of the report and what each
  /// Purkinje cell hears. Returns the kind of cell that left its bounds, if any did.
  std::optional<CellKind> gather(const Step& step, StepReport& report, std::span<FibreVolley> heard);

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

  GranuleLayout layout_;
  const ExternalInput& input_;
  GranuleCells granules_;
  Population golgi_;
  ParallelFibres fibres_;
  GolgiExcitation excitation_;
  GolgiInhibition inhibition_;
  RingSegments segments_;
  std::array<Results, 2> results_;
};

}  // namespace blinksweep::model
