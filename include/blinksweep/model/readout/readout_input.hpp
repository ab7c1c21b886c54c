#pragma once

#include <array>
#include <cstdint>
#include <optional>
#include <vector>

#include "blinksweep/model/moment.hpp"
#include "blinksweep/model/poisson_schedule.hpp"
#include "blinksweep/model/random.hpp"
#include "blinksweep/model/stimuli.hpp"

namespace blinksweep::model {

/// The spikes that enter a readout: those of the nucleus's mossy fibres, and of the puff's fibre.
class ReadoutInput {
 public:
  ReadoutInput(const TrialStimuli& stimuli, int mossy_fibres, Seed seed);

  /// Takes those of another trial.
  void change_to(const TrialStimuli& stimuli);
  [[nodiscard]] const TrialStimuli& stimuli() const { return stimuli_; }

  [[nodiscard]] std::uint32_t nucleus_count(std::int64_t step, Moment moment);
  /// Which fibre each of those spikes is on. The transient fibres come first.
  void nucleus_fibres(std::int64_t step, Moment moment, std::uint32_t count,
                      std::vector<std::uint32_t>& fibres) const;
  [[nodiscard]] std::uint32_t puff_count(std::int64_t step, Moment moment);

 private:
  /// One random word for each step. They are drawn for many steps at once, which is quicker.
  class StepWords {
   public:
    StepWords(Seed seed, Purpose purpose) : source_(seed, purpose) {}
    std::uint32_t at(std::int64_t step);

   private:
    RandomSource source_;
    std::array<std::uint32_t, RandomSource::batch> words_{};
    std::optional<std::uint32_t> first_drawn_;  // step
  };

  TrialStimuli stimuli_;
  int mossy_fibres_;
  Seed seed_;
  PoissonSchedule nucleus_;
  PoissonSchedule puff_;
  StepWords nucleus_words_, puff_words_;
};

}  // namespace blinksweep::model
