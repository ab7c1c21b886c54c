#pragma once

#include <array>
#include <cstddef>
#include <cstdint>
#include <span>
#include <vector>

#include "blinksweep/model/layout.hpp"
#include "model/aligned_array.hpp"
#include "model/block_spikes.hpp"
#include "model/membrane.hpp"
#include "model/thread_share.hpp"

namespace blinksweep::model {

/// The state of the granule cells: four floats each, and the inhibition that a cluster shares.
///
/// All cells' conductances decay at the same rates, so the decay is kept once, as a scale: a
/// conductance is its stored value times the scale, and a spike stores its gain over the scale.
/// A step then only reads three of the four floats. Every few dozen steps, long before a float
/// could overflow, the scales are multiplied in and start again from 1.
class GranuleCells {
 public:
  enum Field : std::size_t { ampa_field, nmda_field, ahp_field, potential_field, fields };
  static constexpr std::size_t scaled_fields = potential_field;

  /// A conductance during one step.
  struct Scaled {
    float before;    // the scale at the step's start
    float after;     // and at its end
    float spike;     // the stored value of a spike: mossy at the start, the cell's own at the end
    float reversal;  // [mV]
  };
  using Phase = std::array<Scaled, scaled_fields>;

  struct Constants {
    Membrane membrane;
    std::array<Channel, 2> gaba;
    /// The usual case has a shorter kernel, with the same bits: the exponential integrator,
    /// excitation that reverses at 0 mV, and parameters that keep every potential in bounds.
    bool usual = false;
  };

  /// Where one block's state starts.
  struct Block {
    std::array<float*, fields> cells;
    std::array<float*, 2> gaba;
    std::size_t clusters;
  };

  /// `most_events` bounds the mossy spikes that one cell can get in one step.
  GranuleCells(const Parameters& parameters, Seed seed, std::size_t most_events, ThreadGaps gaps);

  /// Adds a step's mossy spikes, from ExternalInput::granule_events.
  void excite(std::size_t block, std::int64_t step, std::span<const std::uint32_t> events);

  /// Advances a block, using up the Golgi spikes that have reached each of its clusters. False if
  /// a potential left its bounds.
  bool advance(std::int64_t step, std::int32_t* golgi_spikes, const BlockSpikes& spikes);

  [[nodiscard]] std::vector<float> potentials() const;

 private:
  [[nodiscard]] const Phase& phase_at(std::int64_t step) const {
    return phases_[static_cast<std::uint32_t>(step) % static_cast<std::uint32_t>(phases_.size())];
  }
  float* field(std::size_t field, std::size_t block) {
    return &state_[field * field_stride_ + layout_.first_row(block) * row_width +
                   gaps_.before(block)];
  }
  [[nodiscard]] std::size_t potential_index(std::size_t cell) const;

  GranuleLayout layout_;
  ThreadGaps gaps_;
  Constants constants_;
  std::vector<Phase> phases_;
  std::size_t field_stride_;
  AlignedArray<float> state_;
  std::array<AlignedArray<float>, 2> gaba_;
};

}  // namespace blinksweep::model
