#pragma once

#include <algorithm>
#include <cstdint>
#include <span>
#include <vector>

#include "blinksweep/model/layout.hpp"
#include "blinksweep/model/protocol.hpp"

namespace blinksweep::model {

/// One step's granule spikes, where the simulation keeps them: each block's rows lie apart.
struct GranuleSpikes {
  GranuleLayout layout;
  const RowBits* first_block = nullptr;
  std::size_t block_stride = 0;

  /// A copy, with a bit for each slot of the layout.
  [[nodiscard]] std::vector<RowBits> rows() const {
    std::vector<RowBits> all(layout.rows());
    for (std::size_t block = 0; block < layout.blocks(); ++block) {
      std::copy_n(first_block + block * block_stride, layout.rows_in(block),
                  &all[layout.first_row(block)]);
    }
    return all;
  }
};

/// What happened in one step. The spans are valid only during the call that hands them over.
struct StepReport {
  Moment moment;

  GranuleSpikes granule;
  std::span<const RowBits> golgi;  // these three have a bit for each cell
  std::span<const RowBits> purkinje;
  std::span<const RowBits> basket;
  bool nucleus = false;
  bool olive = false;
  std::uint32_t puff_spikes = 0;

  std::span<const std::int32_t> cluster_spikes;
  std::int64_t granule_spikes = 0;

  // Sums over granule cells, in units of J_0.
  double carried_weight = 0;  // by the fibres that fired
  double ltd = 0;             // signed change
  double ltp = 0;

  double olive_excitation = 0;  // [pA] inward, from the puff
  double olive_inhibition = 0;  // [pA] outward, from the nucleus
};

/// Hears every step, in order, on the thread that called Simulation::run.
class Observer {
 public:
  Observer() = default;
  Observer(const Observer&) = delete;
  Observer& operator=(const Observer&) = delete;
  virtual ~Observer() = default;

  virtual void on_step(const StepReport& report) = 0;
};

}  // namespace blinksweep::model
