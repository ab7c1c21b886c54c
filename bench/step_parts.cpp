// How a step's time divides. Each benchmark runs whole steps of the calibrated network, so that
// caches and spike counts are as in a real task, and times only its own part of them.

#include <benchmark/benchmark.h>

#include <algorithm>
#include <numeric>

#include "blinksweep/measures/task_measures.hpp"
#include "blinksweep/model/presets.hpp"
#include "blinksweep/support/stopwatch.hpp"
#include "model/flush_subnormals.hpp"
#include "model/granular_layer.hpp"
#include "model/output_circuit.hpp"

namespace blinksweep {
namespace {

enum class Part {
  input,
  granule_update,
  spike_delivery,
  golgi_update,
  plasticity,
  output_circuit,
  measures
};

constexpr int trials = 30;

model::Parameters scaled_task() {
  model::Parameters parameters = model::find_preset("calibrated")->parameters();
  parameters.measure.reproducibility_trials = trials / 3;  // as 100 are of 300
  parameters.preparation = 0;
  return parameters;
}

/// What reading the clock adds to a timed part.
double clock_seconds() {
  constexpr int readings = 100'000;
  double total = 0;
  for (int i = 0; i < readings; ++i) total += Stopwatch().seconds();
  return total / readings;
}

void time_part(benchmark::State& state, Part chosen) {
  const model::FlushSubnormals flush;
  const model::Parameters parameters = scaled_task();
  const model::Seed seed{1, 0};
  const model::ExternalInput input(parameters, seed);
  model::PlasticityRule rule(parameters.plasticity);
  model::GranularLayer layer(parameters, seed, input, rule.recent_rates(), 1);
  model::OutputCircuit circuit(parameters, seed, input);
  measures::TaskMeasures observers(parameters, seed);
  auto workspace = layer.make_workspace();
  std::vector<model::FibreVolley> heard(static_cast<std::size_t>(parameters.ring.purkinje_cells));
  std::vector<std::size_t> blocks(layer.layout().blocks());
  std::iota(blocks.begin(), blocks.end(), 0);

  const double overhead = clock_seconds();
  std::int64_t number = 0;
  while (state.KeepRunning()) {
    double seconds = 0;
    const auto run = [&](Part part, const auto& work) {
      if (part != chosen) return work();
      const Stopwatch clock;
      work();
      seconds += clock.seconds() - overhead;
    };
    const model::GranularLayer::Step step{number, model::moment_of(parameters, number),
                                          rule.next(circuit.olive_fires_next())};
    model::StepReport report{.moment = step.moment};
    run(Part::output_circuit, [&] { circuit.advance(number, step.moment, heard); });
    run(Part::golgi_update, [&] { layer.update_golgi(blocks, step); });
    run(Part::spike_delivery, [&] { layer.inhibit(blocks, step); });
    for (const std::size_t block : blocks) {
      run(Part::input, [&] { layer.add_input(block, step, workspace); });
      run(Part::granule_update, [&] { layer.update_granules(block, step); });
    }
    run(Part::plasticity, [&] { layer.apply_plasticity(blocks, step, workspace); });
    run(Part::spike_delivery, [&] {
      layer.deliver(blocks, step);
      layer.gather(step, report, heard);
    });
    circuit.gather(report);
    run(Part::measures, [&] { observers.on_step(report); });
    state.SetIterationTime(std::max(0.0, seconds));
    std::reverse(blocks.begin(), blocks.end());
    ++number;
  }
}

void over_whole_trials(benchmark::internal::Benchmark* run) {
  run->UseManualTime()
      ->Iterations(std::int64_t{trials} * model::trial_length)
      ->Unit(benchmark::kMicrosecond);
}

BENCHMARK_CAPTURE(time_part, input, Part::input)->Apply(over_whole_trials);
BENCHMARK_CAPTURE(time_part, granule_update, Part::granule_update)->Apply(over_whole_trials);
BENCHMARK_CAPTURE(time_part, spike_delivery, Part::spike_delivery)->Apply(over_whole_trials);
BENCHMARK_CAPTURE(time_part, golgi_update, Part::golgi_update)->Apply(over_whole_trials);
BENCHMARK_CAPTURE(time_part, plasticity, Part::plasticity)->Apply(over_whole_trials);
BENCHMARK_CAPTURE(time_part, output_circuit, Part::output_circuit)->Apply(over_whole_trials);
BENCHMARK_CAPTURE(time_part, measures, Part::measures)->Apply(over_whole_trials);

}  // namespace
}  // namespace blinksweep

BENCHMARK_MAIN();
