#pragma once

#include <cstddef>
#include <cstdint>
#include <vector>

#include "blinksweep/model/observer.hpp"
#include "blinksweep/model/parameters.hpp"
#include "model/draft/count_chunk.hpp"

namespace blinksweep::model {

/// The spike count of each cluster in each step of the preparation and of some trials.
class Recording {
 public:
  explicit Recording(const Parameters& parameters);

  /// Takes the next step. Trials count up from 0 as they are recorded, and the preparation is -1.
  void add(const GranularReport& report);
  /// The trials that it holds whole.
  [[nodiscard]] int trials() const { return whole_trials_; }

  /// The chunk that holds a moment. The preparation's first begins with silence, so that trials
  /// begin with a chunk.
  [[nodiscard]] CountChunk chunk_at(Moment moment) const;
  static std::size_t place_in_chunk(Moment moment) {
    return static_cast<std::size_t>(moment.time) % chunk_length;  // right for negative times too
  }

  /// An upper estimate of its memory.
  static double bytes(const Parameters& parameters, int trials);

 private:
  [[nodiscard]] std::size_t offset_of(Moment moment) const;

  GranuleLayout layout_;
  std::size_t preparation_steps_;                  // in whole chunks
  std::vector<std::uint16_t> unfinished_;          // [step of the chunk][cluster]
  std::vector<std::vector<std::uint32_t>> words_;  // the preparation, then each trial
  int whole_trials_ = 0;
};

}  // namespace blinksweep::model
