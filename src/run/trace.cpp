#include "blinksweep/run/trace.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <bit>
#include <cmath>
#include <optional>
#include <set>

#include "blinksweep/measures/task_measures.hpp"
#include "blinksweep/model/simulation.hpp"
#include "blinksweep/results/trace_file.hpp"
#include "blinksweep/store/writer_lock.hpp"
#include "blinksweep/support/errors.hpp"
#include "blinksweep/support/interruption.hpp"
#include "run/cell_recorder.hpp"
#include "run/source_spikes.hpp"

namespace blinksweep::run {
namespace {

std::size_t checked_task(const results::ResultsFile& results, const TraceRequest& request) {
  const design::Design& design = results.design();
  const auto check = [&](const char* what, std::size_t given, std::size_t count) {
    if (given < count) return;
    throw InputError(fmt::format("{} has no {} {}; --{} counts from 0 to {}",
                                 results.path().string(), what, given, what, count - 1));
  };
  check("point", request.point, design.points());
  check("realization", request.realization, design.realizations);
  return design.task(request.point, request.realization);
}

std::set<int> default_trials(const model::Parameters& point) {
  const model::Protocol protocol(point);
  if (point.protocol.size() < 2) return {1, (protocol.trials() + 1) / 2, protocol.trials()};
  std::set<int> chosen{1};
  for (const model::Phase& phase : protocol.phases())
    chosen.insert(std::max(1, phase.trials.end()));
  return chosen;
}

std::vector<int> checked_trials(const std::vector<int>& asked, const model::Parameters& point) {
  const int trials = model::all_trials(point);
  std::set<int> chosen(asked.begin(), asked.end());
  if (chosen.empty()) chosen = default_trials(point);
  for (const int trial : chosen) {
    if (trial >= 1 && trial <= trials) continue;
    throw InputError(
        fmt::format("the task has no trial {}; --trials counts from 1 to {}", trial, trials));
  }
  return {chosen.begin(), chosen.end()};
}

void check_cells(const std::vector<model::CellId>& cells, const model::Parameters& point) {
  for (const auto& [kind, number] : cells) {
    const std::size_t count = model::count_cells(kind, point);
    if (number < count) continue;
    throw InputError(fmt::format(
        "the network has no cell {0}:{1}; --cells counts {0} from 0 to {2}",
        measures::population_names.at(static_cast<std::size_t>(kind)), number, count - 1));
  }
}

/// Runs the whole task, with its measures, and hands the chosen trials to the writer.
measures::Measurements replay(const model::Parameters& parameters, model::Seed seed,
                              const TraceRequest& request, results::TraceWriter& writer) {
  model::Simulation simulation({model::Protocol(parameters)}, seed, request.threads);
  const measures::TaskMeasures measures({parameters}, seed);
  std::optional<SourceSpikes> sources;
  if (model::is_draft(parameters)) {
    std::vector<int> from_zero;
    for (const int trial : request.trials) from_zero.push_back(trial - 1);
    sources.emplace(model::Protocol(parameters), seed, from_zero);
  }
  std::int64_t now = 0;
  const auto run_until = [&](std::int64_t step, model::Observer* recorder = nullptr) {
    model::Observers observers = measures.observers();
    std::optional<SourceSpikes::Filled> filled;
    if (sources) observers.granular.push_back(&*sources);
    if (sources && recorder != nullptr) recorder = &filled.emplace(*sources, *recorder);
    if (recorder != nullptr) observers.by_readout[0].push_back(recorder);
    simulation.run(step - now, observers, [](std::int64_t) {
      throw_if_interrupted();
      return true;
    });
    if (!simulation.failure(0).empty())
      throw SystemError("the replay failed: " + simulation.failure(0));
    now = step;
  };

  for (std::size_t place = 0; place < request.trials.size(); ++place) {
    const std::int64_t start = model::steps_through(parameters, request.trials[place] - 1);
    run_until(start);
    measures::SpikeRecorder spikes(parameters);
    CellRecorder cells(cells_in_replay(parameters, request));
    const auto record_until = [&](std::int64_t end) {
      while (now < end) {
        run_until(cells.empty() ? end : now + 1, &spikes);
        cells.add_step(simulation);
      }
    };
    std::vector<std::vector<float>> weights_by_bin;
    while (now < start + model::stage_length) {
      weights_by_bin.push_back(simulation.weights());
      record_until(now + parameters.measure.bin_width);
    }
    record_until(start + model::trial_length);
    cells.write(writer, place);
    writer.add_trial(spikes, weights_by_bin, simulation.weights());
  }
  run_until(model::total_steps(parameters));
  return measures.results(0);
}

/// Bit for bit, in every dataset that was recorded. All NaNs are stored alike.
bool reproduces(const measures::Measurements& replayed, const measures::Measurements& stored) {
  const auto same = [](float a, float b) {
    return std::bit_cast<std::uint32_t>(a) == std::bit_cast<std::uint32_t>(b) ||
           (std::isnan(a) && std::isnan(b));
  };
  return std::ranges::all_of(stored, [&](const auto& dataset) {
    const std::vector<float>& again = replayed.at(dataset.first);
    return std::equal(again.begin(), again.end(), dataset.second.begin(), dataset.second.end(),
                      same);
  });
}

}  // namespace

void write_trace(const results::ResultsFile& results, TraceRequest request) {
  const design::Design& design = results.design();
  const std::string name = results.path().string();
  results::require_current_model(results.header(), name);
  const std::size_t task = checked_task(results, request);
  const model::Parameters parameters = design.parameters(request.point);
  request.trials = checked_trials(request.trials, parameters);
  check_cells(request.cells, parameters);
  const results::ResultsFile::Task stored = results.read(task);
  if (stored.state != results::TaskState::done) {
    throw InputError(
        fmt::format("{} is not done in {} (it is pending, failed or damaged); finish the run first",
                    design.task_label(task), name));
  }

  store::require_no_overwrite(request.output, {results.path()});
  const std::filesystem::path path = store::output_path(request.output);
  if (std::filesystem::exists(path) &&
      !(results::is_hdf5(path) && results::has_format(path, results::trace_format))) {
    throw InputError(request.output.string() +
                     " exists and is not a trace, so it is left alone; choose another name");
  }
  const store::WriterLock lock(path, [](const std::string&) {});
  const double weight_bytes =
      4.0 * static_cast<double>(model::granule_cells(parameters) * std::ssize(request.trials));
  const store::StagedFile staged(path, weight_bytes);
  store::File file(staged.path(), store::File::Access::create);
  measures::Measurements replayed;
  {
    results::TraceWriter writer(file, design, task, request.trials,
                                stored.measurements.at("matching_index"));
    replayed = replay(parameters, design.seed_of(task), request, writer);
    record_draft_layer(parameters, design.seed_of(task), request, writer);
    writer.finish();
  }
  if (!reproduces(replayed, stored.measurements)) {
    throw SystemError(fmt::format(
        "replaying {} did not reproduce its record in {}, which blinksweep {} ({}) wrote; no trace "
        "was written",
        design.task_label(task), name, results.header().version, results.header().commit));
  }
  file.close();
  staged.commit();
}

}  // namespace blinksweep::run
