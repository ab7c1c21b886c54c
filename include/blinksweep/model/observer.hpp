#pragma once

#include <algorithm>
#include <cstdint>
#include <span>
#include <vector>

#include "blinksweep/model/layout.hpp"
#include "blinksweep/model/moment.hpp"
#include "blinksweep/model/stimuli.hpp"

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

/// What the granular layer did in one step. Spans are valid only during the call that hands them
/// over.
struct GranularReport {
  Moment moment;
  GranuleSpikes granule;
  std::span<const RowBits> golgi;  // a bit for each cell
  std::span<const std::uint16_t> cluster_spikes;
  std::int64_t granule_spikes = 0;
};

/// The same, with what one readout did.
struct StepReport : GranularReport {
  std::span<const RowBits> purkinje;
  std::span<const RowBits> basket;
  bool nucleus = false;
  bool olive = false;
  std::uint32_t puff_spikes = 0;
  const TrialStimuli* stimuli = nullptr;
  double eyelid = 0;  // at the step's end, from 0 open to 1 closed

  // Sums over granule cells, in units of J_0.
  double carried_weight = 0;  // by the fibres that fired
  double ltd = 0;             // signed change
  double ltp = 0;

  double olive_excitation = 0;  // [pA] inward, from the puff
  double olive_inhibition = 0;  // [pA] outward, from the nucleus

  /// Of each mossy fibre on the nucleus, over its starting one. Empty if they never learn.
  std::span<const double> nucleus_weights = {};
};

/// Hears every step, in order. Different observers may be called at once, on different threads.
template <class Report>
class ObserverOf {
 public:
  ObserverOf() = default;
  ObserverOf(const ObserverOf&) = delete;
  ObserverOf& operator=(const ObserverOf&) = delete;
  virtual ~ObserverOf() = default;

  virtual void on_step(const Report& report) = 0;
};

using GranularObserver = ObserverOf<GranularReport>;
using Observer = ObserverOf<StepReport>;

struct Observers {
  std::vector<GranularObserver*> granular;
  std::vector<std::vector<Observer*>> by_readout;  // readouts past its end have none
};

}  // namespace blinksweep::model
