#include "blinksweep/model/readout/readout_input.hpp"

namespace blinksweep::model {

ReadoutInput::ReadoutInput(const Parameters& parameters, Seed seed)
    : parameters_(parameters),
      seed_(seed),
      nucleus_(1, [&](Moment at) { return mossy_rate(parameters, parameters.mf_cn.fibres, at); }),
      puff_(1, [&](Moment at) { return puff_rate(parameters, at); }) {}

std::uint32_t ReadoutInput::nucleus_count(std::int64_t step, Moment moment) const {
  const RandomSource source(seed_, Purpose::nucleus_input);
  return nucleus_.at(moment).count(source.word(0, static_cast<std::uint32_t>(step)));
}

std::uint32_t ReadoutInput::puff_count(std::int64_t step, Moment moment) const {
  if (puff_rate(parameters_, moment) == 0) return 0;
  // One number for each trial, so a larger probability only adds puffs.
  const RandomSource presence(seed_, Purpose::puff_presence);
  const double draw = to_uniform(presence.word(0, static_cast<std::uint32_t>(moment.trial)));
  if (draw >= parameters_.us.probability) return 0;
  const RandomSource source(seed_, Purpose::puff);
  return puff_.at(moment).count(source.word(0, static_cast<std::uint32_t>(step)));
}

}  // namespace blinksweep::model
