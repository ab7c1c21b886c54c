#include "blinksweep/model/granular/mossy_input.hpp"

#include "blinksweep/model/stimuli.hpp"

namespace blinksweep::model {

MossyInput::MossyInput(const Parameters& parameters, Seed seed)
    : parameters_(parameters),
      layout_(granule_layout(parameters)),
      seed_(seed),
      full_block_(block_schedule(0)),
      last_block_(block_schedule(layout_.blocks() - 1)) {}

PoissonSchedule MossyInput::block_schedule(std::size_t block) const {
  const std::size_t slots = layout_.rows_in(block) * row_width;
  return {static_cast<double>(slots),
          [&](Moment at) { return mossy_rate(parameters_.cs, parameters_.mf_gr.fibres, at); }};
}

std::size_t MossyInput::scratch_size() const {
  return RandomSource::whole_batches(std::size_t{1} + full_block_.largest());
}

std::span<std::uint32_t> MossyInput::granule_events(std::size_t block, std::int64_t step,
                                                    Moment moment,
                                                    std::span<std::uint32_t> scratch) const {
  const RandomSource source(seed_, Purpose::granule_input);
  const auto place = static_cast<std::uint32_t>(block);
  const auto tick = static_cast<std::uint32_t>(step);
  const PoissonSchedule& schedule = block + 1 == layout_.blocks() ? last_block_ : full_block_;

  // The first word says how many events follow. Drawing enough for most steps without waiting for
  // it is quicker than drawing just enough.
  const PoissonTable& counts = schedule.at(moment);
  const std::size_t drawn = RandomSource::whole_batches(counts.upper_quartile() + std::size_t{1});
  source.fill(place, tick, 0, scratch.first(drawn));
  const std::size_t events = counts.count(scratch[0]);
  if (events >= drawn) {
    source.fill(place, tick, drawn / RandomSource::batch,
                scratch.first(RandomSource::whole_batches(events + 1)).subspan(drawn));
  }
  return scratch.subspan(1, events);
}

}  // namespace blinksweep::model
