#include "blinksweep/model/external_input.hpp"

#include <algorithm>

namespace blinksweep::model {

GranuleLayout granule_layout(const Parameters& parameters) {
  return {static_cast<std::size_t>(parameters.ring.clusters),
          static_cast<std::size_t>(parameters.ring.cluster_size)};
}

ExternalInput::Schedule::Schedule(double sources, const std::function<double(Moment)>& rate) {
  std::vector<double> means;
  for (int time = -1; time < trial_length; ++time) {
    const double mean = sources * rate({time < 0 ? -1 : 0, time}) / steps_per_second;
    const auto index = std::find(means.begin(), means.end(), mean) - means.begin();
    if (index == std::ssize(means)) {
      means.push_back(mean);
      tables_.emplace_back(mean);
    }
    table_at_.push_back(static_cast<std::uint8_t>(index));
  }
}

const PoissonTable& ExternalInput::Schedule::at(Moment moment) const {
  return tables_[table_at_[moment.trial < 0 ? 0 : static_cast<std::size_t>(moment.time) + 1]];
}

std::uint32_t ExternalInput::Schedule::largest() const {
  std::uint32_t largest = 0;
  for (const PoissonTable& table : tables_) largest = std::max(largest, table.largest());
  return largest;
}

ExternalInput::ExternalInput(const Parameters& parameters, Seed seed)
    : parameters_(parameters),
      layout_(granule_layout(parameters)),
      seed_(seed),
      full_block_(block_schedule(0)),
      last_block_(block_schedule(layout_.blocks() - 1)),
      nucleus_(1, [&](Moment at) { return mossy_rate(parameters, parameters.mf_cn.fibres, at); }),
      puff_(1, [&](Moment at) { return puff_rate(parameters, at); }) {}

ExternalInput::Schedule ExternalInput::block_schedule(std::size_t block) const {
  const std::size_t slots = layout_.rows_in(block) * row_width;
  return {static_cast<double>(slots),
          [&](Moment at) { return mossy_rate(parameters_, parameters_.mf_gr.fibres, at); }};
}

std::size_t ExternalInput::scratch_size() const {
  return RandomSource::whole_batches(std::size_t{1} + full_block_.largest());
}

std::span<const std::uint32_t> ExternalInput::granule_events(
    std::size_t block, std::int64_t step, Moment moment, std::span<std::uint32_t> scratch) const {
  const RandomSource source(seed_, Purpose::granule_input);
  const auto place = static_cast<std::uint32_t>(block);
  const auto tick = static_cast<std::uint32_t>(step);
  const Schedule& schedule = block + 1 == layout_.blocks() ? last_block_ : full_block_;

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

std::vector<int> ExternalInput::granule_counts(std::int64_t step) const {
  std::vector<int> counts(layout_.slots());
  std::vector<std::uint32_t> scratch(scratch_size());
  for (std::size_t block = 0; block < layout_.blocks(); ++block) {
    const std::size_t first = layout_.first_row(block) * row_width;
    const auto slots = static_cast<std::uint32_t>(layout_.rows_in(block) * row_width);
    for (const auto word : granule_events(block, step, moment_of(parameters_, step), scratch)) {
      ++counts[layout_.cell_at(first + to_index(word, slots))];
    }
  }
  counts.resize(layout_.cells());
  return counts;
}

std::uint32_t ExternalInput::nucleus_count(std::int64_t step, Moment moment) const {
  const RandomSource source(seed_, Purpose::nucleus_input);
  return nucleus_.at(moment).count(source.word(0, static_cast<std::uint32_t>(step)));
}

std::uint32_t ExternalInput::puff_count(std::int64_t step, Moment moment) const {
  if (puff_rate(parameters_, moment) == 0) return 0;
  // One number for each trial, so a larger probability only adds puffs.
  const RandomSource presence(seed_, Purpose::puff_presence);
  const double draw = to_uniform(presence.word(0, static_cast<std::uint32_t>(moment.trial)));
  if (draw >= parameters_.us.probability) return 0;
  const RandomSource source(seed_, Purpose::puff);
  return puff_.at(moment).count(source.word(0, static_cast<std::uint32_t>(step)));
}

}  // namespace blinksweep::model
