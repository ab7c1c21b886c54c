#include "run/source_spikes.hpp"

#include <cstddef>

#include "blinksweep/model/trial_reuse.hpp"

namespace blinksweep::run {

SourceSpikes::SourceSpikes(const model::Protocol& protocol, model::Seed seed,
                           std::span<const int> trials)
    : layout_(model::granule_layout(protocol.start())),
      sources_(model::source_trials(protocol, seed)) {
  for (const int trial : trials)
    by_source_.try_emplace(sources_.at(static_cast<std::size_t>(trial)));
}

void SourceSpikes::on_step(const model::GranularReport& report) {
  const auto wanted = by_source_.find(report.moment.trial);
  if (wanted == by_source_.end()) return;
  wanted->second.push_back({report.granule.rows(), {report.golgi.begin(), report.golgi.end()}});
}

void SourceSpikes::Filled::on_step(const model::StepReport& report) {
  const int source = spikes_.sources_.at(static_cast<std::size_t>(report.moment.trial));
  const Cells& cells =
      spikes_.by_source_.at(source).at(static_cast<std::size_t>(report.moment.time));
  model::StepReport filled = report;
  filled.granule = {spikes_.layout_, cells.granule.data(), spikes_.layout_.first_row(1)};
  filled.golgi = cells.golgi;
  to_.on_step(filled);
}

}  // namespace blinksweep::run
