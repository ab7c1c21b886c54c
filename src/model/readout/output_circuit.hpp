#pragma once

#include <cstdint>
#include <optional>
#include <vector>

#include "blinksweep/model/observer.hpp"
#include "blinksweep/model/protocol.hpp"
#include "blinksweep/model/readout/readout_input.hpp"
#include "model/common/population.hpp"
#include "model/readout/nucleus_weights.hpp"

namespace blinksweep::model {

/// The parallel-fibre spikes of one step, for each Purkinje cell and its basket cell. Both arrays
/// are padded to whole rows.
struct FibreInput {
  const float* weight;  // the sum of J / J_0
  const float* spikes;
};

/// Purkinje cells, basket cells, the nucleus and the olive.
class OutputCircuit {
 public:
  /// The protocol must outlive it.
  OutputCircuit(const Protocol& protocol, Seed seed);

  /// Takes the stimuli, weights and learning rates of another trial.
  void change_to(const Parameters& values);

  /// Hears the last step's fibres, and fills this circuit's part of the report. Returns the kind of
  /// cell that left its bounds, if any did.
  std::optional<CellKind> advance(std::int64_t step, FibreInput fibres, StepReport& report);

  [[nodiscard]] std::vector<float> potentials(CellKind kind) const;

 private:
  void feed_cortex(FibreInput fibres);
  void feed_nucleus(std::int64_t step, StepReport& report);
  bool advance_olive(StepReport& report);

  const Parameters& parameters_;  // for what never changes
  Seed seed_;
  ReadoutInput input_;
  Population purkinje_, basket_, nucleus_, olive_;
  std::optional<NucleusWeights> nucleus_weights_;  // if they ever learn
  std::vector<std::uint32_t> mossy_fibres_;
  std::vector<RowBits> purkinje_fired_, basket_fired_;
  std::size_t first_basket_target_;  // of basket cell 0
  RowBits nucleus_fired_ = 0;
  RowBits olive_fired_ = 0;
};

}  // namespace blinksweep::model
