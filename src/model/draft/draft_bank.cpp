#include "model/draft/draft_bank.hpp"

#include <algorithm>

namespace blinksweep::model {

bool DraftBank::can_hold_both(const Parameters& a, const Parameters& b) {
  return a.ring.purkinje_cells == b.ring.purkinje_cells && a.gr_pc.reach == b.gr_pc.reach;
}

DraftBank::DraftBank(std::span<const Protocol> points, Seed seed)
    : ring_({&points.front().start(), 1}),
      stride_(rows_for(ring_.windows[0].size()) * row_width),
      ones_(granule_layout(points.front().start()).tiles() * row_width, 1),
      spikes_{std::vector<ByStep>(ring_.cuts.size()),
              AlignedArray<float>((chunk_length + 1) * stride_)},
      shared_{{}, ones_, ones_, ones_} {
  for (const Protocol& point : points) {
    readouts_.emplace_back(point, seed);
    chunks_needed_ =
        std::max(chunks_needed_, learning_.emplace_back(point.start()).chunks_needed());
    carried_.push_back(spikes_);
  }
}

void DraftBank::advance(const Recording& recording, Steps steps) {
  if (std::ranges::none_of(readouts_, [](const Readout& readout) { return readout.running; }))
    return;
  while (steps.count > 0) {
    const std::size_t place = Recording::place_in_chunk(steps.moment);
    if (place == 0 || steps.first == 0)
      begin_chunk(recording.chunk_at({steps.recorded_trial, steps.moment.time}));
    Steps within = steps;
    within.count = std::min(steps.count, static_cast<int>(chunk_length - place));
    for (std::size_t index = 0; index < readouts_.size(); ++index) {
      if (readouts_[index].running) advance_readout(index, within);
    }
    steps.first += within.count;
    steps.count -= within.count;
    steps.moment.time += within.count;
  }
}

void DraftBank::begin_chunk(const CountChunk& chunk) {
  if (shared_.recent.size() == chunks_needed_) shared_.recent.pop_back();
  shared_.recent.push_front(chunk);
  std::ranges::fill(shared_.spikes, 0);
  ByStep each_once;
  each_once.fill(1);
  chunk.add_over_steps(each_once, shared_.spikes.data());

  sums_.assign({{ones_.data(), spikes_.totals.data()}});
  for (std::size_t index = 0; index < readouts_.size(); ++index) {
    if (readouts_[index].running)
      sums_.push_back({learning_[index].weights().rounded.data(), carried_[index].totals.data()});
  }
  chunk.sum_over_clusters(ring_.cuts, sums_);

  const auto to_windows = [&](Carried& carried) {
    float* const steps = carried.by_window.data();
    std::copy_n(steps + chunk_length * stride_, stride_, steps);
    sum_windows(ring_.windows[0], carried.totals, stride_, steps + stride_);
  };
  to_windows(spikes_);
  for (std::size_t index = 0; index < readouts_.size(); ++index) {
    if (readouts_[index].running) to_windows(carried_[index]);
  }
}

void DraftBank::advance_readout(std::size_t index, const Steps& steps) {
  Readout& readout = readouts_[index];
  ClusterLearning& learning = learning_[index];
  const Carried& carried = carried_[index];
  StepReport& report = readout.report;
  if (steps.moment.time == 0) {
    if (const auto rates = readout.begin_trial(steps.moment.trial)) learning.change_to(*rates);
  }
  report.moment = steps.moment;
  report.ltd = report.ltp = 0;
  for (std::int64_t step = steps.first; step < steps.first + steps.count;
       ++step, ++report.moment.time) {
    const std::size_t place = Recording::place_in_chunk(report.moment);
    if (!readout.advance(
            step, {&carried.by_window[place * stride_], &spikes_.by_window[place * stride_]}))
      return;
    learning.hear_olive(step, place, report.olive);
    report.granule_spikes = static_cast<std::int64_t>(spikes_.totals.back()[place]);
    report.carried_weight = carried.totals.back()[place];
    if (place + 1 == chunk_length) {
      const WeightChange change = learning.end_chunk(shared_);
      report.ltd = change.ltd;
      report.ltp = change.ltp;
    }
    readout.tell_observers();
  }
}

double DraftBank::bytes(const Parameters& point) {
  constexpr double per_cluster = 28;  // its weights, and a bank's four arrays
  constexpr double per_lag = 2 * sizeof(float);
  return Readout::bytes(point) + per_cluster * point.ring.clusters +
         per_lag * static_cast<double>(window_history(point.plasticity));
}

}  // namespace blinksweep::model
