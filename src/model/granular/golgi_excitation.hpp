#pragma once

#include <cstddef>
#include <memory>
#include <span>

#include "blinksweep/model/parameters.hpp"
#include "blinksweep/model/random.hpp"
#include "model/common/spike_buffer.hpp"

namespace blinksweep::model {

/// Carries granule spikes to the Golgi cells. Each block sends its spikes, and in the next step
/// each collects what reaches it.
class GolgiExcitation {
 public:
  /// The kind that suits gr_go.wiring.
  static std::unique_ptr<GolgiExcitation> make(const Parameters& parameters, Seed seed);
  /// An upper estimate of its memory.
  static double bytes(const Parameters& parameters);

  GolgiExcitation() = default;
  GolgiExcitation(const GolgiExcitation&) = delete;
  GolgiExcitation& operator=(const GolgiExcitation&) = delete;
  virtual ~GolgiExcitation() = default;

  /// Steps alternate between two sides, so that one is read while the other is written.
  virtual void send(std::size_t block, std::span<const Slot> cells, const Slot* counts,
                    std::size_t side) = 0;

  /// Writes the spikes that reach each row of the block's Golgi cells, `stride` floats apart.
  virtual void collect(std::size_t block, std::size_t side, float* inputs,
                       std::size_t stride) const = 0;
};

}  // namespace blinksweep::model
