#include "blinksweep/model/consistency.hpp"

#include <fmt/format.h>

#include "blinksweep/model/protocol.hpp"
#include "blinksweep/model/protocol_parameters.hpp"

namespace blinksweep::model {
namespace {

constexpr std::int64_t most_granule_cells = 100'000'000;
/// So many take about 500 GB while they are drawn.
constexpr double most_golgi_contacts = 50e9;

/// `values` are those in force in the phase of this name, if it is not empty.
void check_puffs(const Parameters& values, const std::string& phase,
                 std::vector<Conflict>& conflicts) {
  const double half = values.us.duration / 2;
  const auto check = [&](double isi, std::size_t turn) {
    if (isi >= half && isi + half <= stage_length) return;
    Conflict conflict{
        {},
        fmt::format("{}with isi = {} the puff covers {} to {} ms, outside the trial stage of 0 to "
                    "{} ms; keep isi within {} to {} or shorten us.duration",
                    phase.empty() ? "" : "in the phase " + phase + ", ", isi, isi - half,
                    isi + half, stage_length, half, stage_length - half)};
    for (const std::string& where : {phase, std::string()}) {
      conflict.names.push_back(ParameterKey(isi_row(), where, turn).name());
      conflict.names.push_back(ParameterKey(*parameter_named("us.duration").row, where).name());
    }
    conflicts.push_back(conflict);
  };
  if (values.isi_cycle.empty()) check(values.isi, 0);
  for (std::size_t i = 0; i < values.isi_cycle.size(); ++i) check(values.isi_cycle[i], i + 1);
}

void check_phases(const Parameters& parameters, std::vector<Conflict>& conflicts) {
  const Protocol protocol(parameters);
  std::vector<std::string> counts;
  for (const Phase& phase : protocol.phases()) {
    check_puffs(phase.values, phase.name, conflicts);
    counts.push_back(ParameterKey(*parameter_named("trials").row, phase.name).name());
  }
  if (protocol.trials() >= 1 && protocol.trials() <= most_trials) return;
  conflicts.push_back({counts, fmt::format("the protocol has {} trials in all; give it 1 to {}",
                                           protocol.trials(), most_trials)});
}

}  // namespace

std::vector<Conflict> find_conflicts(const Parameters& parameters) {
  std::vector<Conflict> conflicts;
  const int clusters = parameters.ring.clusters;

  const auto check_reach = [&](const char* name, int reach, int centre) {
    const int span = 2 * reach + centre;
    if (span <= clusters) return;
    conflicts.push_back({{name, "ring.clusters"},
                         fmt::format("{} = {} spans {} clusters, wider than the ring of {}; lower "
                                     "it to {} or raise ring.clusters",
                                     name, reach, span, clusters, (clusters - centre) / 2)});
  };
  check_reach("go_gr.reach", parameters.go_gr.reach, 1);
  check_reach("gr_go.reach", parameters.gr_go.reach, 1);
  check_reach("gr_pc.reach", parameters.gr_pc.reach, 0);

  if (parameters.protocol.empty()) {
    check_puffs(parameters, "", conflicts);
  } else {
    check_phases(parameters, conflicts);
  }
  if (parameters.measure.criterion_responses > parameters.measure.criterion_trials) {
    conflicts.push_back(
        {{"measure.criterion_responses", "measure.criterion_trials"},
         fmt::format("measure.criterion_responses = {} cannot fall within measure.criterion_trials "
                     "= {}; lower the first or raise the second",
                     parameters.measure.criterion_responses, parameters.measure.criterion_trials)});
  }

  const auto check_bin = [&](const char* name, int width) {
    if (stage_length % width == 0) return;
    conflicts.push_back({{name},
                         fmt::format("{} = {} does not divide the trial stage of {} ms; use a "
                                     "width such as 10, 20, 25, 40, 50 or 100",
                                     name, width, stage_length)});
  };
  check_bin("measure.bin_width", parameters.measure.bin_width);
  check_bin("measure.activation_bin", parameters.measure.activation_bin);

  if (granule_cells(parameters) > most_granule_cells) {
    conflicts.push_back({{"ring.clusters", "ring.cluster_size"},
                         fmt::format("ring.clusters times ring.cluster_size is {} granule cells, "
                                     "over the limit of {}; make the ring smaller",
                                     granule_cells(parameters), most_granule_cells)});
  }
  const double contacts = clusters * golgi_contacts_per_cluster(parameters);
  if (contacts > most_golgi_contacts) {
    conflicts.push_back(
        {{"go_gr.reach", "p_c", "go_gr.glomeruli", "ring.clusters"},
         fmt::format(
             "the Golgi cells would make about {:.1f} billion contacts on the clusters, over "
             "the limit of {:.0f} billion; lower go_gr.reach, p_c, go_gr.glomeruli or "
             "ring.clusters",
             contacts / 1e9, most_golgi_contacts / 1e9)});
  }
  return conflicts;
}

double golgi_contacts_per_cluster(const Parameters& parameters) {
  // A cluster has two boundaries.
  return 2 * parameters.p_c * parameters.go_gr.glomeruli * (2 * parameters.go_gr.reach + 1);
}

}  // namespace blinksweep::model
