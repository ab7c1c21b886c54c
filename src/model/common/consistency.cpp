#include "blinksweep/model/consistency.hpp"

#include <fmt/format.h>

#include "blinksweep/model/protocol.hpp"
#include "blinksweep/support/text.hpp"

namespace blinksweep::model {
namespace {

constexpr std::int64_t most_granule_cells = 100'000'000;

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

  const double half_puff = parameters.us.duration / 2;
  if (parameters.isi < half_puff || parameters.isi + half_puff > stage_length) {
    conflicts.push_back(
        {{"isi", "us.duration"},
         fmt::format("with isi = {} the puff covers {} to {} ms, outside the trial stage of 0 to "
                     "{} ms; keep isi within {} to {} or shorten us.duration",
                     parameters.isi, parameters.isi - half_puff, parameters.isi + half_puff,
                     stage_length, half_puff, stage_length - half_puff)});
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
  return conflicts;
}

}  // namespace blinksweep::model
