#pragma once

#include <cstddef>
#include <span>
#include <utility>
#include <vector>

#include "blinksweep/model/cell_state.hpp"
#include "blinksweep/model/layout.hpp"
#include "model/common/aligned_array.hpp"
#include "model/common/membrane.hpp"

namespace blinksweep::model {

/// Cells of one kind, each with its own conductances: every kind but the granule cell.
class Population {
 public:
  /// A channel, and the input whose spikes open it.
  struct Synapse {
    std::size_t input;
    Channel channel;
  };

  /// Each row of cells keeps these fields together, followed by its synapses and its inputs.
  enum Field : std::size_t { potential_field, ahp_field, first_synapse_field };

  /// There are one to three synapses.
  Population(const Membrane& membrane, std::vector<Synapse> synapses,
             const std::vector<float>& potentials);

  /// The same synapses with other weights, for the spikes to come.
  void change_to(std::vector<Synapse> synapses) { synapses_ = std::move(synapses); }

  /// The spikes that reach a cell on one input at the start of every step, until changed. The
  /// cells of a row follow one another in memory.
  float& input(std::size_t input, std::size_t cell) { return state_[input_index(input, cell)]; }

  /// Advances the rows from `first_row`, one for each entry of `fired`. False if a potential
  /// left its bounds.
  bool advance(std::size_t first_row, std::span<RowBits> fired);

  /// A synapse's mean conductance over the coming step, if `spikes` reach it [nS].
  [[nodiscard]] double mean_conductance(std::size_t synapse, std::size_t cell, float spikes) const {
    const Channel& channel = synapses_[synapse].channel;
    const double opened =
        state_[index(first_synapse_field + synapse, cell)] + spikes * channel.gain;
    return opened * channel.to_mean_conductance;
  }

  [[nodiscard]] float potential(std::size_t cell) const {
    return state_[index(potential_field, cell)];
  }
  [[nodiscard]] std::vector<float> potentials() const;
  /// With a conductance for each synapse, and then the AHP.
  [[nodiscard]] CellState state_of(std::size_t cell) const;
  [[nodiscard]] std::size_t size() const { return size_; }
  [[nodiscard]] std::size_t row_stride() const { return fields_ * row_width; }
  /// Its fields, one after another.
  float* row(std::size_t number) { return &state_[number * row_stride()]; }
  [[nodiscard]] const Membrane& membrane() const { return membrane_; }
  [[nodiscard]] const std::vector<Synapse>& synapses() const { return synapses_; }

 private:
  [[nodiscard]] std::size_t index(std::size_t field, std::size_t cell) const {
    return cell / row_width * row_stride() + field * row_width + cell % row_width;
  }
  [[nodiscard]] std::size_t input_index(std::size_t input, std::size_t cell) const {
    return index(first_synapse_field + synapses_.size() + input, cell);
  }

  Membrane membrane_;
  std::vector<Synapse> synapses_;
  std::size_t size_;
  std::size_t fields_;
  AlignedArray<float> state_;
};

}  // namespace blinksweep::model
