#pragma once

#include <cstdint>
#include <optional>
#include <span>
#include <vector>

#include "blinksweep/model/external_input.hpp"
#include "blinksweep/model/observer.hpp"
#include "model/population.hpp"
#include "model/ring_segments.hpp"

namespace blinksweep::model {

/// Purkinje cells, basket cells, the nucleus and the olive.
///
/// The olive runs one step ahead, which its inputs allow. Every thread then knows what a step
/// does to the weights before it starts.
class OutputCircuit {
 public:
  OutputCircuit(const Parameters& parameters, Seed seed, const ExternalInput& input);

  /// `heard` holds the last step's parallel-fibre spikes, for each Purkinje cell.
  void advance(std::int64_t step, Moment moment, std::span<const FibreVolley> heard);

  [[nodiscard]] bool olive_fires_next() const { return next_olive_.fired != 0; }

  /// Fills this circuit's part of the report. Returns the kind of cell that left its bounds.
  std::optional<CellKind> gather(StepReport& report) const;

  [[nodiscard]] std::vector<float> potentials(CellKind kind) const;

 private:
  struct OliveStep {
    RowBits fired = 0;
    std::uint32_t puff_spikes = 0;
    bool in_bounds = true;
    float potential = 0;    // [mV]
    double excitation = 0;  // [pA]
    double inhibition = 0;  // [pA]
  };

  OliveStep advance_olive(std::int64_t step);

  const Parameters& parameters_;
  const ExternalInput& input_;
  Population purkinje_, basket_, nucleus_, olive_;
  std::vector<RowBits> purkinje_fired_, basket_fired_;
  RowBits nucleus_fired_ = 0;
  OliveStep olive_step_, next_olive_;
  std::optional<CellKind> diverged_;
};

}  // namespace blinksweep::model
