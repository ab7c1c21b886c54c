#include "model/readout/readout_bank.hpp"

#include <algorithm>

#include "model/common/divergence.hpp"

namespace blinksweep::model {

ReadoutBank::Readout::Readout(const Parameters& point, Seed seed)
    : parameters(point),
      circuit(point, seed),
      rule(point.plasticity),
      volleys(static_cast<std::size_t>(point.ring.purkinje_cells)) {}

ReadoutBank::ReadoutBank(std::span<const Parameters> points, Seed seed)
    : fibres_(granule_layout(points.front()), points.size()), segments_(points) {
  for (const Parameters& point : points) readouts_.emplace_back(point, seed);
}

void ReadoutBank::advance(const SpikeBuffer& spikes, std::span<const SpikeBuffer::Step> steps) {
  const auto is_running = [](const Readout& readout) { return readout.running; };
  if (std::none_of(readouts_.begin(), readouts_.end(), is_running)) return;

  for (const SpikeBuffer::Step& step : steps) {
    const GranularReport granular = spikes.report(step);
    ParallelFibres::Changes changes;
    for (std::size_t index = 0; index < readouts_.size(); ++index) {
      Readout& readout = readouts_[index];
      if (!readout.running) continue;
      static_cast<GranularReport&>(readout.report) = granular;
      if (const auto kind = readout.circuit.advance(step.number, readout.volleys, readout.report)) {
        readout.failure = divergence_message(*kind, step.moment, readout.parameters);
        readout.running = false;
      } else {
        readout.action = readout.rule.next(readout.report.olive);
        changes.set(index, readout.action);
      }
    }
    fibres_.transmit(spikes, step, changes, segments_);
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
  report.ltd = report.ltp = 0;
  switch (readout.action.kind) {
    case PlasticityAction::Kind::potentiate:
      report.ltp = readout.action.rate * ring.lost_weight();
      break;
    case PlasticityAction::Kind::depress_firing:
      report.ltd = -readout.action.rate * ring.weight();
      break;
    case PlasticityAction::Kind::depress_recent:
      report.ltd = fibres_.depress_recent(index, spikes, step, readout.rule.recent_rates());
      break;
  }
  for (Observer* observer : readout.observers) observer->on_step(report);
}

double ReadoutBank::bytes(const Parameters& point) {
  constexpr double input_tables = 40e3;
  constexpr double per_purkinje_cell = 400;  // most of it the totals at its cuts
  return sizeof(float) * static_cast<double>(granule_layout(point).slots() + point.ring.clusters) +
         per_purkinje_cell * point.ring.purkinje_cells + input_tables;
}

}  // namespace blinksweep::model
