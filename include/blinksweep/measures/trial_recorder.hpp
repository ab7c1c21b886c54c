#pragma once

#include <array>
#include <cstddef>
#include <cstdint>
#include <span>
#include <vector>

#include "blinksweep/measures/statistics.hpp"
#include "blinksweep/model/granular/wiring.hpp"
#include "blinksweep/model/observer.hpp"
#include "blinksweep/model/parameters.hpp"

namespace blinksweep::measures {

struct SpikeTrain {
  std::vector<double> times;  // [ms] from the start of the first trial
  std::vector<std::uint64_t> cells;
};

/// In the order of model::CellKind.
inline constexpr std::array<const char*, 6> population_names{"gr", "go", "pc", "bc", "cn", "io"};

/// Keeps every spike that it hears, by time and then by cell.
class SpikeRecorder : public model::Observer {
 public:
  explicit SpikeRecorder(const model::Parameters& parameters);

  void on_step(const model::StepReport& report) override;

  std::array<SpikeTrain, population_names.size()> trains;
  Series eyelid;  // by step

 private:
  model::GranuleLayout layout_;
};

/// Up to six well-matched and four ill-matched clusters, each group from its largest |M| down.
std::vector<std::uint64_t> example_clusters(std::span<const float> matching);

/// Up to a thousand granule cells, drawn at random, in rising order.
std::vector<std::uint64_t> raster_cells(const model::Parameters& parameters, model::Seed seed);

inline constexpr std::size_t weight_bins = 50;  // over J / J_0 from 0 to model::highest_weight()

/// What the figures show of one recorded trial. Series with two indices have the last vary fastest.
struct TrialActivity {
  Series gr_rate, pc_rate;     // [time] smoothed, in Hz
  Series activation;           // [all, well, ill][activation bin]
  Series active_cell_rate;     // [activation bin] Eq. 21, in Hz
  Series example_rate;         // [example][time] Eq. 23, in Hz
  Series example_golgi_rate;   // [example][activation bin] mean over contacts, in Hz
  Series example_conductance;  // [example][activation bin] Eq. 30, in nS Hz
  Series weight_distribution;  // [bin][weight bin] share of that bin's spikes
};

struct TraceContext {
  const model::Parameters& parameters;
  const model::GolgiContacts& contacts;
  std::span<const float> matching;
  std::span<const std::uint64_t> examples;
};

/// `weights` has J / J_0 of every granule cell at the start of each bin of the trial stage.
TrialActivity analyse_trial(const TraceContext& context, const SpikeRecorder& trial,
                            const std::vector<std::vector<float>>& weights);

}  // namespace blinksweep::measures
