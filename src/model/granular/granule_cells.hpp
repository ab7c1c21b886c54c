#pragma once

#include <array>
#include <cstddef>
#include <cstdint>
#include <span>
#include <vector>

#include "blinksweep/model/layout.hpp"
#include "model/common/aligned_array.hpp"
#include "model/common/membrane.hpp"
#include "model/common/spike_buffer.hpp"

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
    std::size_t cluster_size;
  };

  /// `most_events` bounds the mossy spikes that one cell can get in one step.
  GranuleCells(const Parameters& parameters, Seed seed, std::size_t most_events,
               std::size_t threads);

  /// Adds a step's mossy spikes, from MossyInput::granule_events.
  void excite(std::size_t block, std::int64_t step, std::span<const std::uint32_t> events);

  /// Advances a block, given the Golgi spikes that have reached each of its clusters, and writes
  /// its rows of `fired`. False if a potential left its bounds.
  bool advance(std::size_t block, std::int64_t step, const std::int32_t* golgi_spikes,
               RowBits* fired);

  /// Ends the block's step: the cells that fired get their full AHP conductance.
  void finish(std::size_t block, std::int64_t step, std::span<const Listed> fired);

  [[nodiscard]] std::vector<float> potentials() const;

 private:
  [[nodiscard]] const Phase& phase_at(std::int64_t step) const {
    return phases_[static_cast<std::uint32_t>(step) % static_cast<std::uint32_t>(phases_.size())];
  }
  /// A block's state is in one piece: each field, then the inhibition of its clusters.
  [[nodiscard]] std::size_t start_of(std::size_t field, std::size_t block) const {
    return block_starts_[block] + field * field_stride_;
  }
  float* field(std::size_t field, std::size_t block) { return &state_[start_of(field, block)]; }
  [[nodiscard]] std::size_t potential_index(std::size_t cell) const;

  GranuleLayout layout_;
  Constants constants_;
  std::vector<Phase> phases_;
  std::size_t field_stride_;
  std::vector<std::size_t> block_starts_;
  AlignedArray<float> state_;
};

}  // namespace blinksweep::model
