#pragma once

#include <array>
#include <cstdint>
#include <optional>
#include <vector>

#include "blinksweep/model/moment.hpp"
#include "blinksweep/model/parameters.hpp"
#include "blinksweep/model/poisson_schedule.hpp"
#include "blinksweep/model/random.hpp"

namespace blinksweep::model {

/// The spikes that enter a readout: the tone on the nucleus's mossy fibres, and the puff. It is for
/// one set of values.
class ReadoutInput {
 public:
  ReadoutInput(const Parameters& parameters, Seed seed);

  [[nodiscard]] std::uint32_t nucleus_count(std::int64_t step, Moment moment);
  /// Which fibre each of those spikes is on. The transient fibres come first.
  void nucleus_fibres(std::int64_t step, Moment moment, std::uint32_t count,
                      std::vector<std::uint32_t>& fibres) const;
  [[nodiscard]] std::uint32_t puff_count(std::int64_t step, Moment moment) const;

 private:
  Parameters parameters_;
  Seed seed_;
  PoissonSchedule nucleus_;
  PoissonSchedule puff_;
  /// The nucleus's words are drawn for many steps at once, which is quicker.
  std::array<std::uint32_t, RandomSource::batch> nucleus_words_{};
  std::optional<std::uint32_t> first_drawn_;  // step
};

}  // namespace blinksweep::model
