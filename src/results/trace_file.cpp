#include "blinksweep/results/trace_file.hpp"

#include <fmt/format.h>

#include "blinksweep/design/agreement.hpp"
#include "blinksweep/model/protocol_parameters.hpp"
#include "blinksweep/model/readout/ltd_window.hpp"
#include "blinksweep/model/stimuli.hpp"
#include "blinksweep/results/drafts.hpp"
#include "blinksweep/results/stored_design.hpp"
#include "blinksweep/store/item_checksums.hpp"
#include "blinksweep/support/errors.hpp"

namespace blinksweep::results {
namespace {

constexpr int window_margin = 100;  // [ms] drawn to each side of where W is positive

}  // namespace

std::size_t traced_point(const std::filesystem::path& trace, const ResultsFile& results) {
  if (!is_hdf5(trace) || !has_format(trace, trace_format)) {
    throw InputError(trace.string() +
                     " is not a trace, or it is damaged; 'blinksweep trace' makes one");
  }
  const store::File file(trace, store::File::Access::read);
  const design::Design& design = results.design();
  std::vector<double> values;
  try {
    read_unless_newer(file, trace.string(), [&] {
      store::require_no_damage(store::damaged_items(file));
      values = model::values_of(read_parameters(file.group("parameters")));
    });
  } catch (const SystemError& cause) {
    throw SystemError(
        fmt::format("the trace {} is damaged ({}); make it anew with 'blinksweep trace'",
                    trace.string(), cause.what()));
  }
  if (file.number<std::uint64_t>("seed") == design.seed) {
    const std::vector<double> rounded = design::to_twelve_digits(values);
    for (const bool exactly : {true, false}) {  // an old file may hold two points that agree
      for (std::size_t point = 0; point < design.points(); ++point) {
        const std::vector<double> held = model::values_of(design.parameters(point));
        if (exactly ? held == values : design::to_twelve_digits(held) == rounded) return point;
      }
    }
  }
  throw InputError(fmt::format(
      "{} is a trace of another sweep than {}; make one from that file with 'blinksweep trace'",
      trace.string(), results.path().string()));
}

TraceWriter::TraceWriter(const store::File& file, const design::Design& design, std::size_t task,
                         const std::vector<int>& trials, const std::vector<float>& matching)
    : file_(file),
      protocol_(design.parameters(design.point_of(task))),
      parameters_(protocol_.start()),
      seed_(design.seed_of(task)),
      contacts_(model::draw_golgi_contacts(parameters_, seed_)),
      matching_(matching),
      examples_(measures::example_clusters(matching)),
      trials_(trials) {
  // SONATA's readers know its files by these two.
  file.set_number<std::uint32_t>("magic", 0x0A7A);
  file.set_numbers<std::uint32_t>("version", {0, 1});
  file.set_text("format", trace_format);
  file.set_number<std::int64_t>("format_version", format_version);
  file.set_text("program_version", program_version());
  file.set_text("program_commit", program_commit());
  write_preset_and_seed(file, design);
  write_draft_attribute(file, {.drafts = model::is_draft(parameters_) ? 1U : 0U, .points = 1});
  file.set_number<std::uint64_t>("point", design.point_of(task));
  file.set_number<std::uint64_t>("realization", seed_.realization);
  write_parameters(file.create_group("parameters"), design.parameters(design.point_of(task)));

  file.put("trials", std::vector<std::int64_t>(trials.begin(), trials.end()))
      .describe("", "the recorded trials, from 1");
  file.put("matching_index", matching).describe("", "M of each cluster");
  const auto cells = static_cast<std::size_t>(model::granule_cells(parameters_));
  file.create("weights", store::Element::float32, {trials.size(), cells})
      .describe("", "J/J_0 of each granule cell at the end of each recorded trial");

  const store::Group spikes = file.create_group("spikes");
  for (const char* name : measures::population_names) {
    const store::Group population = spikes.create_group(name);
    population.set_choice("sorting", {"none", "by_id", "by_time"}, 2);
    population.create_growing("timestamps", store::Element::float64)
        .describe("ms", "start of the spike's step, from the start of trial 1");
    population.create_growing("node_ids", store::Element::uint64).describe("", "the cell, from 0");
  }

  const store::Group activity = file.create_group("activity");
  activity.put("raster_cells", measures::raster_cells(parameters_, seed_))
      .describe("", "granule cells drawn at random");
  activity.put("example_clusters", examples_).describe("", "well-matched, then ill-matched");
  std::vector<std::uint64_t> owners;
  std::vector<std::uint64_t> golgi_cells;
  for (const std::uint64_t cluster : examples_) {
    golgi_cells.insert(golgi_cells.end(), contacts_[cluster].begin(), contacts_[cluster].end());
    owners.resize(golgi_cells.size(), cluster);
  }
  activity.put("contact_cluster", owners).describe("", "the example cluster of each contact");
  activity.put("contact_golgi", golgi_cells).describe("", "the Golgi cell of each contact");
  write_protocol();
}

void TraceWriter::write_protocol() const {
  const store::Group protocol = file_.create_group("protocol");
  model::TrialStimuli first_paired =
      protocol_.stimuli_in(protocol_.first_paired().trials.first, seed_);
  first_paired.puff_given = protocol_.first_paired().has_puff();
  std::vector<model::TrialStimuli> delivered;
  std::vector<std::int8_t> given;
  measures::Series due;
  for (const int trial : trials_) {
    delivered.push_back(protocol_.stimuli_in(trial - 1, seed_));
    given.push_back(delivered.back().puff_given ? 1 : 0);
    due.push_back(delivered.back().puff.time);
  }
  protocol.put("us_given", given)
      .describe("", "1 if the recorded trial had its puff, and 0 if not");
  protocol.put("us_time", due).describe("ms", "when the middle of its puff was due");

  const auto put_rate = [&](const std::string& name, auto rate, const std::string& fibre) {
    const auto rates_in = [&](const model::TrialStimuli& stimuli) {
      measures::Series rates;
      for (int time = 0; time < model::trial_length; ++time)
        rates.push_back(rate(stimuli, {0, time}));
      return rates;
    };
    protocol.put(name, rates_in(first_paired))
        .describe("Hz", fibre + ", by step of the first paired trial");
    const store::Dataset recorded = protocol.create(name + "_by_trial", store::Element::float64,
                                                    {trials_.size(), model::trial_length});
    recorded.describe("Hz", fibre + " [trial, step]");
    for (std::size_t row = 0; row < trials_.size(); ++row)
      recorded.write<double>(rates_in(delivered[row]), {row});
  };
  using S = const model::TrialStimuli&;
  // clang-format off
  put_rate("transient_rate", [](S s, model::Moment at) { return transient_rate(s.tone, at); }, "a transient mossy fibre");
  put_rate("sustained_rate", [](S s, model::Moment at) { return sustained_rate(s.tone, at); }, "a sustained mossy fibre");
  put_rate("puff_rate", [](S s, model::Moment at) { return s.puff_given ? puff_rate(s.puff, at) : s.puff.background_rate; }, "the puff");
  // clang-format on
  std::vector<std::string> phases;
  for (const int trial : trials_) phases.push_back(protocol_.phase_of(trial - 1).name);
  protocol.put_texts("phase", phases).describe("", "the phase of each recorded trial");

  const model::LagRange positive = model::depressing_lags(parameters_.plasticity);
  measures::Series lags;
  measures::Series window;
  for (int lag = positive.first - window_margin; lag <= positive.last + window_margin; ++lag) {
    lags.push_back(lag);
    window.push_back(model::ltd_window(parameters_.plasticity, lag));
  }
  protocol.put("ltd_lag", lags).describe("ms", "climbing-fibre time less parallel-fibre time");
  protocol.put("ltd_window", window).describe("", "W at that lag");
}

void TraceWriter::write_series(const char* name, const measures::Series& values, store::Shape shape,
                               const char* units, const char* long_name) const {
  const store::Group activity = file_.group("activity");
  if (written_ == 0) {
    shape.insert(shape.begin(), trials_.size());
    activity.create(name, store::Element::float32, shape).describe(units, long_name);
  }
  activity.dataset(name).write<double>(values, {written_});
}

void TraceWriter::add_trial(const measures::SpikeRecorder& spikes,
                            const std::vector<std::vector<float>>& weights_by_bin,
                            const std::vector<float>& final_weights) {
  for (std::size_t kind = 0; kind < spikes.trains.size(); ++kind) {
    const store::Group population = file_.group("spikes").group(measures::population_names[kind]);
    population.dataset("timestamps").append<double>(spikes.trains[kind].times);
    population.dataset("node_ids").append<std::uint64_t>(spikes.trains[kind].cells);
  }
  file_.dataset("weights").write<float>(final_weights, {written_});

  const model::Parameters& values = protocol_.phase_of(trials_.at(written_) - 1).values;
  const measures::TrialActivity trial =
      measures::analyse_trial({values, contacts_, matching_, examples_}, spikes, weights_by_bin);
  const std::size_t steps = model::trial_length;
  const std::size_t bins = trial.active_cell_rate.size();
  const std::size_t examples = examples_.size();
  // clang-format off
  write_series("gr_rate", trial.gr_rate, {steps}, "Hz", "smoothed rate of a granule cell [trial, step]");
  write_series("pc_rate", trial.pc_rate, {steps}, "Hz", "smoothed rate of a Purkinje cell [trial, step]");
  write_series("activation", trial.activation, {3, bins}, "", "share of cells active [trial, all/well/ill, activation bin]");
  write_series("active_cell_rate", trial.active_cell_rate, {bins}, "Hz", "rate of an active granule cell [trial, activation bin]");
  write_series("example_rate", trial.example_rate, {examples, steps}, "Hz", "smoothed rate in a cluster [trial, example, step]");
  write_series("example_golgi_rate", trial.example_golgi_rate, {examples, bins}, "Hz", "mean rate of its Golgi contacts [trial, example, activation bin]");
  write_series("example_conductance", trial.example_conductance, {examples, bins}, "nS Hz", "its total input g_tot [trial, example, activation bin]");
  write_series("weight_distribution", trial.weight_distribution, {weights_by_bin.size(), measures::weight_bins}, "", "share of a bin's spikes by their fibre's J/J_0 at its start [trial, bin, J/J_0 from 0 to its ceiling]");
  if (model::has_eyelid(values))
    write_series("eyelid", spikes.eyelid, {steps}, "", "closure of the eyelid at the end of the step [trial, step]");
  // clang-format on
  ++written_;
}

void TraceWriter::write_cell(model::CellId cell, std::size_t place,
                             const std::vector<model::CellState>& states) const {
  const auto within = [](const store::Group& parent, const std::string& name) {
    return parent.has_member(name) ? parent.group(name) : parent.create_group(name);
  };
  const store::Group group =
      within(within(within(file_, "cells"),
                    measures::population_names.at(static_cast<std::size_t>(cell.kind))),
             std::to_string(cell.number));
  const auto write = [&](const char* name, const char* units, const auto& value_of) {
    if (!group.has_member(name)) {
      group.create(name, store::Element::float32, {trials_.size(), states.size()})
          .describe(units, "at the end of the step [trial, step]");
    }
    measures::Series values;
    for (const model::CellState& state : states) values.push_back(value_of(state));
    group.dataset(name).write<double>(values, {place});
  };
  write("potential", "mV", [](const model::CellState& state) { return state.potential; });
  const std::vector<const char*> names = model::conductance_names(cell.kind);
  for (std::size_t i = 0; i < names.size(); ++i)
    write(names[i], "nS", [i](const model::CellState& state) { return state.conductances[i]; });
}

void TraceWriter::finish() const {
  // The spikes can be too many to read in full. HDF5 checks each chunk of them that is read.
  store::write_item_checksums(file_, {"spikes"});
}

}  // namespace blinksweep::results
