#pragma once

#include <array>
#include <cstddef>
#include <cstdint>
#include <span>
#include <vector>

#include "blinksweep/model/cell_state.hpp"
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
  /// A conductance during one step.
  struct Scaled {
    float before;    // the scale at the step's start
    float after;     // and at its end
    float spike;     // the stored value of a spike: mossy at the start, the cell's own at the end
    float reversal;  // [mV]
  };
  struct Scaling {
    Scaled ampa, nmda, ahp;
    bool last = false;  // the scales start again after it
  };

  struct Constants {
    Membrane membrane;
    std::array<Channel, 2> gaba;
    /// The usual case has a shorter kernel, with the same bits: the exponential integrator,
    /// excitation that reverses at 0 mV, and parameters that keep every potential in bounds.
    /// A block with padding does not take it.
    bool usual = false;
  };

  /// Where one block's state starts.
  struct Block {
    float* excitation;  // AMPA and NMDA, a vector of each in turn
    float* ahp;
    float* potential;
    std::array<float*, 2> gaba;
    std::size_t clusters;
    std::size_t cluster_size;
    std::size_t slots;
  };

  struct Input {
    std::span<std::uint32_t> mossy_events;  // from MossyInput, with slack; they are overwritten
    const std::int32_t* golgi_spikes;       // that have reached each cluster
  };
  struct StepResult {
    std::span<const Slot> fired;
    bool in_bounds;
  };

  /// `most_events` bounds the mossy spikes that one cell can get in one step.
  GranuleCells(const Parameters& parameters, Seed seed, std::size_t most_events,
               std::size_t threads);
  GranuleCells(const GranuleCells&) = delete;
  GranuleCells& operator=(const GranuleCells&) = delete;
  ~GranuleCells() = default;

  /// Takes other weights, for the spikes to come.
  void change_to(const Parameters& values, std::size_t most_events);

  [[nodiscard]] const Scaling& scaling_at(std::int64_t step) const {
    return scalings_[static_cast<std::uint32_t>(step) %
                     static_cast<std::uint32_t>(scalings_.size())];
  }

  /// Takes a block through one step, and writes its spikes.
  StepResult advance(std::size_t block, const Scaling& scaling, const Input& input,
                     const SpikeBuffer::SpikeOutput& output);

  [[nodiscard]] std::vector<float> potentials() const;
  [[nodiscard]] CellState state_of(std::size_t cell, std::int64_t steps_done,
                                   const Parameters& parameters) const;

 private:
  [[nodiscard]] float* potential_of(std::size_t cell) const;

  GranuleLayout layout_;
  Constants constants_;
  std::vector<Scaling> scalings_;
  AlignedArray<float> state_;
  std::vector<Block> blocks_;
};

}  // namespace blinksweep::model
