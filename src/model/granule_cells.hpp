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

namespace blinksweep::model {

/// With a and n the AMPA and NMDA traces, the cell keeps
///   onset = (gain_a + gain_n) a   and   tail = gain_n (n - a).
/// Their sum is the excitatory conductance, and a mossy spike changes only `onset`: half the
/// scattered writes that a and n themselves would take.
struct MossySynapse {
  MossySynapse(const Channel& ampa, const Channel& nmda);

  float gain;
  float onset_decay;
  float tail_decay;
  float onset_to_tail = 0;
  float onset_reversal = 0;  // [mV]
  float tail_reversal;       // [mV]
};

/// The state of the granule cells: four floats each, and the inhibition that a cluster shares.
class GranuleCells {
 public:
  struct Constants {
    Membrane membrane;
    MossySynapse mossy;
    std::array<Channel, 2> gaba;
    /// The usual case has a shorter kernel, with the same bits: the exponential integrator,
    /// excitation that reverses at 0 mV, and parameters that keep every potential in bounds.
    bool usual = false;
  };

  /// Where one block's state starts.
  struct Block {
    float* potential;
    float* onset;
    float* tail;
    float* ahp;
    std::array<float*, 2> gaba;
    std::size_t clusters;
    std::size_t cluster_size;
  };

  /// `most_events` bounds the mossy spikes that one cell can get in one step.
  GranuleCells(const Parameters& parameters, Seed seed, std::size_t most_events);

  /// Adds a step's mossy spikes, from ExternalInput::granule_events.
  void excite(std::size_t block, std::span<const std::uint32_t> events);

  /// Advances a block, given the Golgi spikes that reach each of its clusters. False if a
  /// potential left its bounds.
  bool advance(const std::int32_t* golgi_spikes, BlockSpikes& spikes);

  [[nodiscard]] std::vector<float> potentials() const;

 private:
  enum Field : std::size_t { potential_field, onset_field, tail_field, ahp_field, fields };

  float* field(Field field, std::size_t block) {
    return &state_[field * field_stride_ + layout_.first_row(block) * row_width];
  }

  GranuleLayout layout_;
  Constants constants_;
  std::size_t field_stride_;
  AlignedArray<float> state_;
  std::array<AlignedArray<float>, 2> gaba_;
};

}  // namespace blinksweep::model
