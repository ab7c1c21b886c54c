#include "model/readout/readout_bank.hpp"

#include <algorithm>

namespace blinksweep::model {
namespace {

std::vector<Parameters> starts_of(std::span<const Protocol> points) {
  std::vector<Parameters> starts;
  for (const Protocol& point : points) starts.push_back(point.start());
  return starts;
}

}  // namespace

ReadoutBank::ReadoutBank(std::span<const Protocol> points, Seed seed)
    : fibres_(granule_layout(points.front().start()), points.size()),
      segments_(starts_of(points)),
      rule_(rule_of(points.front().start()).make(starts_of(points), fibres_)) {
  for (const Protocol& point : points) {
    readouts_.emplace_back(point, seed);
    heard_.emplace_back(point.start());
  }
}

void ReadoutBank::advance(const SpikeBuffer& spikes, std::span<const SpikeBuffer::Step> steps) {
  const auto is_running = [](const Readout& readout) { return readout.running; };
  if (std::ranges::none_of(readouts_, is_running)) return;

  for (const SpikeBuffer::Step& step : steps) {
    const GranularReport granular = spikes.report(step);
    for (std::size_t index = 0; index < readouts_.size(); ++index) {
      Readout& readout = readouts_[index];
      if (!readout.running) continue;
      if (step.moment.time == 0) {
        if (const auto rates = readout.begin_trial(step.moment.trial))
          rule_->change_to(index, *rates);
      }
      static_cast<GranularReport&>(readout.report) = granular;
      if (readout.advance(step.number, {heard_[index].weight.data(), heard_[index].spikes.data()}))
        rule_->begin_step(index, step, readout.report.olive);
    }
    rule_->transmit(spikes, step, segments_);
    for (std::size_t index = 0; index < readouts_.size(); ++index) {
      if (readouts_[index].running) finish_step(index, spikes, step);
    }
  }
}

void ReadoutBank::finish_step(std::size_t index, const SpikeBuffer& spikes,
                              const SpikeBuffer::Step& step) {
  Readout& readout = readouts_[index];
  StepReport& report = readout.report;
  const FibreVolley ring = segments_.sum_windows(index, heard_[index]);
  report.carried_weight = ring.weight();
  const WeightChange change = rule_->end_step(index, spikes, step, ring);
  report.ltd = change.ltd;
  report.ltp = change.ltp;
  readout.tell_observers();
}

double ReadoutBank::bytes(const Parameters& point) {
  return Readout::bytes(point) +
         sizeof(float) * static_cast<double>(granule_layout(point).slots() + point.ring.clusters);
}

}  // namespace blinksweep::model
