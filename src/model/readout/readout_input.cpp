#include "blinksweep/model/readout/readout_input.hpp"

#include <algorithm>
#include <cmath>
#include <cstddef>
#include <utility>

#include "blinksweep/model/stimuli.hpp"

namespace blinksweep::model {

ReadoutInput::ReadoutInput(const Parameters& parameters, Seed seed)
    : parameters_(parameters),
      seed_(seed),
      nucleus_(1, [&](Moment at) { return mossy_rate(parameters, parameters.mf_cn.fibres, at); }),
      puff_(1, [&](Moment at) { return puff_rate(parameters, at); }) {}

std::uint32_t ReadoutInput::nucleus_count(std::int64_t step, Moment moment) {
  const auto place =
      static_cast<std::uint32_t>(static_cast<std::size_t>(step) % nucleus_words_.size());
  const std::uint32_t first = static_cast<std::uint32_t>(step) - place;
  if (std::exchange(first_drawn_, first) != first)
    RandomSource(seed_, Purpose::nucleus_input).first_words(0, first, nucleus_words_);
  return nucleus_.at(moment).count(nucleus_words_[place]);
}

void ReadoutInput::nucleus_fibres(std::int64_t step, Moment moment, std::uint32_t count,
                                  std::vector<std::uint32_t>& fibres) const {
  fibres.resize(RandomSource::whole_batches(count));
  if (count == 0) return;
  RandomSource(seed_, Purpose::nucleus_fibres).fill(0, static_cast<std::uint32_t>(step), 0, fibres);
  fibres.resize(count);

  // The fibres lie along a line, each as long as its rate.
  const int all = parameters_.mf_cn.fibres;
  const int transient = all / 2;
  const double transient_length = transient * transient_rate(parameters_, moment);
  const double length = mossy_rate(parameters_, all, moment);
  for (std::uint32_t& word : fibres) {
    const double at = to_uniform(word) * length;
    const double fibre =
        at < transient_length
            ? at / transient_length * transient
            : transient + (at - transient_length) / (length - transient_length) * (all - transient);
    word = static_cast<std::uint32_t>(std::min<double>(fibre, all - 1));
  }
}

std::uint32_t ReadoutInput::puff_count(std::int64_t step, Moment moment) const {
  if (std::abs(moment.time - parameters_.isi) > parameters_.us.duration + 1)
    return 0;  // most steps
  if (puff_rate(parameters_, moment) == 0) return 0;
  // One number for each trial, so a larger probability only adds puffs.
  const RandomSource presence(seed_, Purpose::puff_presence);
  const double draw = to_uniform(presence.word(0, static_cast<std::uint32_t>(moment.trial)));
  if (draw >= parameters_.us.probability) return 0;
  const RandomSource source(seed_, Purpose::puff);
  return puff_.at(moment).count(source.word(0, static_cast<std::uint32_t>(step)));
}

}  // namespace blinksweep::model
