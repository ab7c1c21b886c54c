#pragma once

#include <cstddef>
#include <cstdint>
#include <optional>
#include <vector>

#include "blinksweep/model/random.hpp"
#include "model/common/population.hpp"

namespace blinksweep::model {

/// The parallel-fibre spikes of one step, for each Purkinje cell and its basket cell. Both arrays
/// are padded to whole rows.
struct FibreInput {
  const float* weight;  // the sum of J / J_0
  const float* spikes;
};

/// Purkinje cells, basket cells, the nucleus and the olive, with the synapses among them.
struct OutputCells {
  enum OliveSynapse : std::size_t { from_puff, from_nucleus };

  OutputCells(const Parameters& values, Seed seed);

  /// Takes the weights and the lesion of another phase.
  void change_to(const Parameters& values);

  /// One step, in one kernel: inputs that passed through memory would hold up each kind of cell in
  /// turn. Returns the first kind that left its bounds, if any did.
  std::optional<CellKind> advance(FibreInput fibres, float mossy_spikes, float puff_spikes) {
    const int diverged = kernel(*this, fibres, mossy_spikes, puff_spikes);
    return diverged == 0 ? std::nullopt : std::optional(static_cast<CellKind>(diverged));
  }

  /// Some basket cells of one row, which inhibit as many Purkinje cells of another.
  struct BasketLink {
    std::uint32_t basket_row;
    std::uint16_t shift;  // to the right, of that row's bits times 2^16
    RowBits purkinje_cells;
  };

  Population purkinje, basket, nucleus, olive;
  std::vector<std::vector<BasketLink>> basket_links;  // by row of Purkinje cells
  std::size_t silenced;  // so many Purkinje cells, from the first, cannot fire
  // In the last step.
  std::vector<RowBits> purkinje_fired, basket_fired;
  int purkinje_spikes = 0;
  RowBits nucleus_fired = 0;
  RowBits olive_fired = 0;

  using Kernel = int (*)(OutputCells&, FibreInput, float, float);
  Kernel kernel;
};

}  // namespace blinksweep::model
