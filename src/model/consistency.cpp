#include "blinksweep/model/consistency.hpp"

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
    conflicts.push_back(
        {{name, "ring.clusters"},
         concat(name, " = ", reach, " spans ", span, " clusters, wider than the ring of ", clusters,
                "; lower it to ", (clusters - centre) / 2, " or raise ring.clusters")});
  };
  check_reach("go_gr.reach", parameters.go_gr.reach, 1);
  check_reach("gr_go.reach", parameters.gr_go.reach, 1);
  check_reach("gr_pc.reach", parameters.gr_pc.reach, 0);

  const double half_puff = parameters.us.duration / 2;
  if (parameters.isi < half_puff || parameters.isi + half_puff > stage_length) {
    conflicts.push_back(
        {{"isi", "us.duration"},
         concat("with isi = ", parameters.isi, " the puff covers ", parameters.isi - half_puff,
                " to ", parameters.isi + half_puff, " ms, outside the trial stage of 0 to ",
                stage_length, " ms; keep isi within ", half_puff, " to ", stage_length - half_puff,
                " or shorten us.duration")});
  }

  const auto check_bin = [&](const char* name, int width) {
    if (stage_length % width == 0) return;
    conflicts.push_back(
        {{name},
         concat(name, " = ", width, " does not divide the trial stage of ", stage_length,
                " ms; use a width such as 10, 20, 25, 40, 50 or 100")});
  };
  check_bin("measure.bin_width", parameters.measure.bin_width);
  check_bin("measure.activation_bin", parameters.measure.activation_bin);

  if (granule_cells(parameters) > most_granule_cells) {
    conflicts.push_back({{"ring.clusters", "ring.cluster_size"},
                         concat("ring.clusters times ring.cluster_size is ",
                                granule_cells(parameters), " granule cells, over the limit of ",
                                most_granule_cells, "; make the ring smaller")});
  }
  return conflicts;
}

}  // namespace blinksweep::model
