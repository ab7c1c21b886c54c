#pragma once

#include <cstddef>
#include <filesystem>
#include <vector>

#include "blinksweep/model/cell_state.hpp"
#include "blinksweep/results/results_file.hpp"

namespace blinksweep::run {

struct TraceRequest {
  std::size_t point = 0;
  std::size_t realization = 0;
  std::vector<int> trials;           // from 1; empty for the first, the middle and the last
  std::vector<model::CellId> cells;  // whose potentials and conductances are recorded
  int threads = 1;
  std::filesystem::path output;
};

/// Replays a finished task, and writes the chosen trials' spikes and weights. Throws SystemError,
/// and writes nothing, if the replay does not give the stored record bit for bit.
void write_trace(const results::ResultsFile& results, TraceRequest request);

}  // namespace blinksweep::run
