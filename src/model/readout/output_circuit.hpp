#pragma once

#include <cstdint>
#include <optional>
#include <vector>

#include "blinksweep/model/observer.hpp"
#include "blinksweep/model/protocol.hpp"
#include "blinksweep/model/readout/readout_input.hpp"
#include "model/readout/eyelid.hpp"
#include "model/readout/nucleus_weights.hpp"
#include "model/readout/output_cells.hpp"

namespace blinksweep::model {

/// The output cells, with the tone and the puff that reach them, the nucleus's learning, and the
/// eyelid.
class OutputCircuit {
 public:
  /// The protocol must outlive it.
  OutputCircuit(const Protocol& protocol, Seed seed);

  /// Takes the weights and learning rates of another phase.
  void change_to(const Parameters& values);
  void begin_trial(int trial) { input_.change_to(protocol_.stimuli_in(trial, seed_)); }

  /// Hears the last step's fibres, and fills this circuit's part of the report. Returns the kind of
  /// cell that left its bounds, if any did.
  std::optional<CellKind> advance(std::int64_t step, FibreInput fibres, StepReport& report);

  [[nodiscard]] const Population& cells(CellKind kind) const;

 private:
  float mossy_excitation(std::int64_t step, StepReport& report);

  const Protocol& protocol_;
  const Parameters& parameters_;  // for what never changes
  Seed seed_;
  ReadoutInput input_;
  OutputCells cells_;
  std::optional<NucleusWeights> nucleus_weights_;  // if they ever learn
  std::vector<std::uint32_t> mossy_fibres_;
  std::optional<Eyelid> eyelid_;
};

}  // namespace blinksweep::model
