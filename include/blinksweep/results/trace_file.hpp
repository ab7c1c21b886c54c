#pragma once

#include <cstddef>
#include <cstdint>
#include <filesystem>
#include <vector>

#include "blinksweep/measures/trial_recorder.hpp"
#include "blinksweep/model/cell_state.hpp"
#include "blinksweep/model/protocol.hpp"
#include "blinksweep/results/results_file.hpp"
#include "blinksweep/store/hdf5.hpp"

namespace blinksweep::results {

/// The point of `results` that a trace replays. Throws InputError if it is of another sweep, and
/// SystemError if it is damaged.
std::size_t traced_point(const std::filesystem::path& trace, const ResultsFile& results);

/// Lays out a trace file, and fills it one trial at a time.
class TraceWriter {
 public:
  TraceWriter(const store::File& file, const design::Design& design, std::size_t task,
              const std::vector<int>& trials, const std::vector<float>& matching);

  void add_trial(const measures::SpikeRecorder& spikes,
                 const std::vector<std::vector<float>>& weights_by_bin,
                 const std::vector<float>& final_weights);
  /// Its state at each step of the recorded trial at that place.
  void write_cell(model::CellId cell, std::size_t place,
                  const std::vector<model::CellState>& states) const;
  /// After the last trial.
  void finish() const;

 private:
  void write_protocol() const;
  void write_series(const char* name, const measures::Series& values, store::Shape shape,
                    const char* units, const char* long_name) const;

  const store::File& file_;
  model::Protocol protocol_;
  const model::Parameters& parameters_;  // for what never changes
  model::Seed seed_;
  model::GolgiContacts contacts_;
  const std::vector<float>& matching_;
  std::vector<std::uint64_t> examples_;
  std::vector<int> trials_;  // from 1
  std::size_t written_ = 0;
};

}  // namespace blinksweep::results
