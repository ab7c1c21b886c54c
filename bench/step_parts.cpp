// How a step's time divides, and what each way of laying out 16 readouts costs. Each benchmark runs
// whole trials of the calibrated network, so that caches and spike counts are as in a real job.

#include <benchmark/benchmark.h>

#include <deque>
#include <vector>

#include "blinksweep/measures/task_measures.hpp"
#include "blinksweep/model/presets.hpp"
#include "blinksweep/support/stopwatch.hpp"
#include "model/common/flush_subnormals.hpp"
#include "model/granular/granular_layer.hpp"
#include "model/readout/readout_bank.hpp"

namespace blinksweep {
namespace {

constexpr int trials = 30;

std::vector<model::Parameters> intervals(std::size_t count) {
  std::vector points(count, model::find_preset("calibrated")->parameters());
  for (std::size_t i = 0; i < count; ++i) {
    points[i].measure.reproducibility_trials = trials / 3;  // as 100 are of 300
    points[i].preparation = 0;
    points[i].isi += 20 * static_cast<double>(i);
  }
  return points;
}

/// Its counters are microseconds a step.
void time_parts(benchmark::State& state, std::size_t readouts, std::size_t side_by_side) {
  const model::FlushSubnormals flush;
  const std::vector<model::Parameters> points = intervals(readouts);
  const std::vector<model::Protocol> protocols = model::protocols_of(points);
  const model::Seed seed{1, 0};
  model::SpikeBuffer spikes(model::granule_layout(points[0]),
                            model::window_history(points[0].plasticity));
  model::GranularLayer layer(protocols[0], seed, 1, spikes);
  model::SpinBarrier barrier(1);
  model::SpinBarrier::Participant participant(barrier, 0, 1);
  auto scratch = layer.make_scratch(0, 1);
  const measures::TaskMeasures measures(points, seed);
  const model::Observers observers = measures.observers();
  std::deque<model::ReadoutBank> banks;
  for (std::size_t index = 0; index < readouts; ++index) {
    if (index % side_by_side == 0)
      banks.emplace_back(std::span(protocols).subspan(index, side_by_side), seed);
    banks.back().readouts()[index % side_by_side].observers = observers.by_readout[index];
  }

  constexpr std::int64_t steps = std::int64_t{trials} * model::trial_length;
  const auto time = [&](const char* part, const auto& work) {
    const Stopwatch clock;
    work();
    state.counters[part].value += 1e6 * clock.seconds() / steps;
  };
  std::vector<model::SpikeBuffer::Step> stretch(model::SpikeBuffer::stretch_for(spikes.layout()));
  while (state.KeepRunning()) {
    for (std::int64_t first = 0; first < steps; first += std::ssize(stretch)) {
      for (std::size_t i = 0; i < stretch.size(); ++i) {
        stretch[i] = spikes.step(first, i,
                                 model::moment_of(points[0], first + static_cast<std::int64_t>(i)));
      }
      time("granular layer", [&] { layer.advance(stretch, scratch, participant); });
      time("readouts", [&] {
        for (model::ReadoutBank& bank : banks) bank.advance(spikes, stretch);
      });
      time("measures of the layer", [&] {
        for (model::GranularObserver* observer : observers.granular) {
          for (const auto& step : stretch) observer->on_step(spikes.report(step));
        }
      });
    }
  }
}

BENCHMARK_CAPTURE(time_parts, one_readout, 1, 1)->Iterations(1);
BENCHMARK_CAPTURE(time_parts, sixteen_in_turn, 16, 1)->Iterations(1);
BENCHMARK_CAPTURE(time_parts, sixteen_side_by_side, 16, 16)->Iterations(1);

}  // namespace
}  // namespace blinksweep

BENCHMARK_MAIN();
