#include "model/readout/readout_bank.hpp"

#include <algorithm>

#include "model/common/divergence.hpp"

namespace blinksweep::model {
namespace {

std::vector<Parameters> starts_of(std::span<const Protocol> points) {
  std::vector<Parameters> starts;
  for (const Protocol& point : points) starts.push_back(point.start());
  return starts;
}

}  // namespace

ReadoutBank::Readout::Readout(const Protocol& point, Seed seed)
    : protocol(point),
      circuit(point, seed),
      volleys(static_cast<std::size_t>(point.start().ring.purkinje_cells)) {}

ReadoutBank::ReadoutBank(std::span<const Protocol> points, Seed seed)
    : fibres_(granule_layout(points.front().start()), points.size()),
      segments_(starts_of(points)),
      rule_(rule_of(points.front().start()).make(starts_of(points), fibres_)) {
  for (const Protocol& point : points) readouts_.emplace_back(point, seed);
}

void ReadoutBank::begin_trial(std::size_t index, int trial) {
  Readout& readout = readouts_[index];
  if (!readout.protocol.changes_at(trial)) return;
  const Parameters values = readout.protocol.values_in(trial);
  readout.circuit.change_to(values);
  rule_->change_to(index, values.plasticity);
}

void ReadoutBank::advance(const SpikeBuffer& spikes, std::span<const SpikeBuffer::Step> steps) {
  const auto is_running = [](const Readout& readout) { return readout.running; };
  if (std::ranges::none_of(readouts_, is_running)) return;

  for (const SpikeBuffer::Step& step : steps) {
    const GranularReport granular = spikes.report(step);
    for (std::size_t index = 0; index < readouts_.size(); ++index) {
      Readout& readout = readouts_[index];
      if (!readout.running) continue;
      if (step.moment.time == 0) begin_trial(index, step.moment.trial);
      static_cast<GranularReport&>(readout.report) = granular;
      if (const auto kind = readout.circuit.advance(step.number, readout.volleys, readout.report)) {
        readout.failure = divergence_message(*kind, step.moment, readout.protocol.start());
        readout.running = false;
      } else {
        rule_->begin_step(index, step, readout.report.olive);
      }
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
  const FibreVolley ring = segments_.sum_windows(index, readout.volleys);
  report.carried_weight = ring.weight();
  const WeightChange change = rule_->end_step(index, spikes, step, ring);
  report.ltd = change.ltd;
  report.ltp = change.ltp;
  for (Observer* observer : readout.observers) observer->on_step(report);
}

double ReadoutBank::bytes(const Parameters& point) {
  constexpr double input_tables = 40e3;
  constexpr double per_purkinje_cell = 400;  // most of it the totals at its cuts
  return sizeof(float) * static_cast<double>(granule_layout(point).slots() + point.ring.clusters) +
         per_purkinje_cell * point.ring.purkinje_cells + input_tables +
         static_cast<double>(sizeof(double) * point.mf_cn.fibres +
                             sizeof(Phase) * (2 + point.protocol.size()));
}

}  // namespace blinksweep::model
