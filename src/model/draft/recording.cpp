#include "model/draft/recording.hpp"

#include <algorithm>

namespace blinksweep::model {
namespace {

std::size_t in_whole_chunks(int steps) {
  return (static_cast<std::size_t>(steps) + chunk_length - 1) / chunk_length * chunk_length;
}

}  // namespace

Recording::Recording(const Parameters& parameters)
    : layout_(granule_layout(parameters)),
      preparation_steps_(in_whole_chunks(parameters.preparation)),
      unfinished_(chunk_length * layout_.tiles() * row_width) {
  words_.emplace_back(preparation_steps_ / chunk_length * CountChunk::words_for(layout_));
}

std::size_t Recording::offset_of(Moment moment) const {
  const std::size_t step =
      static_cast<std::size_t>(moment.time) + (moment.trial < 0 ? preparation_steps_ : 0);
  return step / chunk_length * CountChunk::words_for(layout_);
}

void Recording::add(const GranularReport& report) {
  const Moment moment = report.moment;
  const std::size_t clusters = unfinished_.size() / chunk_length;
  const std::size_t place = place_in_chunk(moment);
  std::ranges::copy(report.cluster_spikes, &unfinished_[place * clusters]);
  if (moment.time == 0)
    words_.emplace_back(trial_length / chunk_length * CountChunk::words_for(layout_));
  if (place + 1 < chunk_length) return;

  auto* __restrict bytes = reinterpret_cast<std::uint8_t*>(&words_.back()[offset_of(moment)]);
  const std::uint16_t* const counts = unfinished_.data();
  for (std::size_t plane = 0; plane < CountChunk::planes_for(layout_); ++plane) {
    for (std::size_t cluster = 0; cluster < clusters; ++cluster) {
      for (std::size_t step = 0; step < chunk_length; ++step)
        *bytes++ = static_cast<std::uint8_t>(counts[step * clusters + cluster] >> (8 * plane));
    }
  }
  if (moment.ends_trial()) ++whole_trials_;
}

CountChunk Recording::chunk_at(Moment moment) const {
  const std::vector<std::uint32_t>& words = words_.begin()[moment.trial + 1];
  return {&words[offset_of(moment)], layout_.tiles() * row_width, CountChunk::planes_for(layout_)};
}

double Recording::bytes(const Parameters& parameters, int trials) {
  constexpr double more_chunks = 4;  // for the padding, and for the unfinished one
  const double chunks = static_cast<double>(steps_through(parameters, trials)) / chunk_length;
  return (chunks + more_chunks) * sizeof(std::uint32_t) *
         static_cast<double>(CountChunk::words_for(granule_layout(parameters)));
}

}  // namespace blinksweep::model
