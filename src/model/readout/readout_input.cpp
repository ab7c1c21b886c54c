#include "blinksweep/model/readout/readout_input.hpp"

#include <algorithm>
#include <cmath>
#include <cstddef>
#include <utility>

namespace blinksweep::model {
namespace {

PoissonSchedule nucleus_schedule(const Tone& tone, int fibres) {
  return {1, [&](Moment at) { return mossy_rate(tone, fibres, at); }};
}

PoissonSchedule puff_schedule(const Puff& puff) {
  return {1, [&](Moment at) { return puff_rate(puff, at); }};
}

}  // namespace

std::uint32_t ReadoutInput::StepWords::at(std::int64_t step) {
  const auto place = static_cast<std::uint32_t>(static_cast<std::size_t>(step) % words_.size());
  const std::uint32_t first = static_cast<std::uint32_t>(step) - place;
  if (std::exchange(first_drawn_, first) != first) source_.first_words(0, first, words_);
  return words_[place];
}

ReadoutInput::ReadoutInput(const TrialStimuli& stimuli, int mossy_fibres, Seed seed)
    : stimuli_(stimuli),
      mossy_fibres_(mossy_fibres),
      seed_(seed),
      nucleus_(nucleus_schedule(stimuli.tone, mossy_fibres)),
      puff_(puff_schedule(stimuli.puff)),
      nucleus_words_(seed, Purpose::nucleus_input),
      puff_words_(seed, Purpose::puff) {}

void ReadoutInput::change_to(const TrialStimuli& stimuli) {
  if (stimuli.tone != stimuli_.tone) nucleus_ = nucleus_schedule(stimuli.tone, mossy_fibres_);
  if (stimuli.puff != stimuli_.puff) puff_ = puff_schedule(stimuli.puff);
  stimuli_ = stimuli;
}

std::uint32_t ReadoutInput::nucleus_count(std::int64_t step, Moment moment) {
  return nucleus_.at(moment).count(nucleus_words_.at(step));
}

void ReadoutInput::nucleus_fibres(std::int64_t step, Moment moment, std::uint32_t count,
                                  std::vector<std::uint32_t>& fibres) const {
  fibres.resize(RandomSource::whole_batches(count));
  if (count == 0) return;
  RandomSource(seed_, Purpose::nucleus_fibres).fill(0, static_cast<std::uint32_t>(step), 0, fibres);
  fibres.resize(count);

  // The fibres lie along a line, each as long as its rate.
  const int all = mossy_fibres_;
  const int transient = all / 2;
  const double transient_length = transient * transient_rate(stimuli_.tone, moment);
  const double length = mossy_rate(stimuli_.tone, all, moment);
  for (std::uint32_t& word : fibres) {
    const double at = to_uniform(word) * length;
    const double fibre =
        at < transient_length
            ? at / transient_length * transient
            : transient + (at - transient_length) / (length - transient_length) * (all - transient);
    word = static_cast<std::uint32_t>(std::min<double>(fibre, all - 1));
  }
}

std::uint32_t ReadoutInput::puff_count(std::int64_t step, Moment moment) {
  const Puff& puff = stimuli_.puff;
  const bool near_puff =
      stimuli_.puff_given && std::abs(moment.time - puff.time) <= puff.duration + 1;
  if (!near_puff && puff.background_rate == 0) return 0;
  constexpr Moment at_rest{.trial = -1};
  return puff_.at(near_puff ? moment : at_rest).count(puff_words_.at(step));
}

}  // namespace blinksweep::model
