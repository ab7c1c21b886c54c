#include "blinksweep/study/trace.hpp"

#include <algorithm>
#include <cstring>
#include <set>

#include "blinksweep/measures/smoothing.hpp"
#include "blinksweep/model/simulation.hpp"
#include "blinksweep/store/writer_lock.hpp"
#include "blinksweep/study/record.hpp"
#include "blinksweep/support/errors.hpp"
#include "blinksweep/support/text.hpp"
#include "study/trace_file.hpp"

namespace blinksweep::study {
namespace {

std::size_t checked_task(const ResultsFile& results, const TraceRequest& request) {
  const Design& design = results.design();
  const auto check = [&](const char* what, std::size_t given, std::size_t count) {
    if (given < count) return;
    throw InputError(concat(results.path().string(), " has no ", what, ' ', given, "; --", what,
                            " counts from 0 to ", count - 1));
  };
  check("point", request.point, design.points());
  check("realization", request.realization, design.realizations);
  return design.task(request.point, request.realization);
}

std::vector<int> checked_trials(const std::vector<int>& asked, int trials) {
  std::set<int> chosen(asked.begin(), asked.end());
  if (chosen.empty()) chosen = {1, (trials + 1) / 2, trials};
  for (const int trial : chosen) {
    if (trial >= 1 && trial <= trials) continue;
    throw InputError(
        concat("the task has no trial ", trial, "; --trials counts from 1 to ", trials));
  }
  return {chosen.begin(), chosen.end()};
}

/// Runs the whole task, with its measures, and hands the chosen trials to the writer.
measures::Measurements replay(const model::Parameters& parameters, model::Seed seed,
                              const TraceRequest& request, TraceWriter& writer) {
  model::Simulation simulation(parameters, seed, request.threads);
  measures::TaskMeasures measures(parameters, seed);
  std::int64_t now = 0;
  const auto run_until = [&](std::int64_t step, const std::vector<model::Observer*>& observers) {
    simulation.run(step - now, observers, [](std::int64_t) {
      throw_if_interrupted();
      return true;
    });
    now = step;
  };

  for (const int trial : request.trials) {
    const std::int64_t start = model::steps_through(parameters, trial - 1);
    run_until(start, {&measures});
    measures::SpikeRecorder spikes(parameters);
    std::vector<std::vector<float>> weights_by_bin;
    while (now < start + model::stage_length) {
      weights_by_bin.push_back(simulation.weights());
      run_until(now + parameters.measure.bin_width, {&measures, &spikes});
    }
    run_until(start + model::trial_length, {&measures, &spikes});
    writer.add_trial(spikes, weights_by_bin, simulation.weights());
  }
  run_until(model::total_steps(parameters), {&measures});
  return measures.results();
}

}  // namespace

void write_trace(const ResultsFile& results, TraceRequest request) {
  const Design& design = results.design();
  const std::string name = results.path().string();
  require_current_model(results.header(), name);
  const std::size_t task = checked_task(results, request);
  const model::Parameters parameters = design.parameters(request.point);
  request.trials = checked_trials(request.trials, model::all_trials(parameters));
  const ResultsFile::Task stored = results.read(task);
  if (stored.state != TaskState::done) {
    throw InputError(concat(design.task_label(task), " is not done in ", name,
                            " (it is pending, failed or damaged); finish the run first"));
  }

  const std::filesystem::path path = store::output_path(request.output);
  if (std::filesystem::exists(path) && !is_trace_file(path)) {
    throw InputError(request.output.string() +
                     " exists and is not a trace, so it is left alone; choose another name");
  }
  const store::WriterLock lock(path, [](const std::string&) {});
  const double weight_bytes =
      4.0 * static_cast<double>(model::granule_cells(parameters) * std::ssize(request.trials));
  const store::StagedFile staged(path, weight_bytes);
  store::File file(staged.path(), store::File::Access::create);
  const store::Schema schema = schema_of(design);
  store::Record replayed;
  {
    TraceWriter writer(file, design, request, stored.measurements.at("matching_index"));
    replayed = to_record(replay(parameters, design.seed_of(task), request, writer), schema);
  }
  const store::Record expected = to_record(stored.measurements, schema);
  if (std::memcmp(replayed.data(), expected.data(), expected.size() * sizeof(float)) != 0) {
    throw SystemError(concat("replaying ", design.task_label(task),
                             " did not reproduce its record in ", name, ", which blinksweep ",
                             results.header().version, " (", results.header().commit,
                             ") wrote; no trace was written"));
  }
  file.close();
  staged.commit();
}

std::size_t traced_point(const std::filesystem::path& trace, const ResultsFile& results) {
  if (!is_trace_file(trace)) {
    throw InputError(trace.string() +
                     " is missing, or is not a trace; 'blinksweep trace' makes one");
  }
  const store::File file(trace, store::File::Access::read);
  const Design& design = results.design();
  if (file.number<std::uint64_t>("seed") == design.seed) {
    const std::vector<double> values = model::values_of(read_parameters(file.group("parameters")));
    for (std::size_t point = 0; point < design.points(); ++point) {
      if (model::values_of(design.parameters(point)) == values) return point;
    }
  }
  throw InputError(concat(trace.string(), " is a trace of another sweep than ",
                          results.path().string(),
                          "; make one from that file with 'blinksweep trace'"));
}

}  // namespace blinksweep::study
