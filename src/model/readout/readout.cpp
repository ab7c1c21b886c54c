#include "model/readout/readout.hpp"

#include <utility>

#include "model/common/divergence.hpp"

namespace blinksweep::model {

std::optional<Plasticity> Readout::begin_trial(int trial) {
  circuit.begin_trial(trial);
  if (!protocol.changes_at(trial)) return std::nullopt;
  const Parameters& values = protocol.phase_of(trial).values;
  circuit.change_to(values);
  return values.plasticity;
}

void Readout::fail(CellKind kind, Moment moment) {
  if (std::exchange(running, false)) failure = divergence_message(kind, moment, protocol.start());
}

double Readout::bytes(const Parameters& point) {
  constexpr double input_tables = 40e3;
  // The totals at its cuts, and the links from its basket cells.
  const double per_purkinje_cell = 500 + 4.0 * point.bc_pc.reach;
  return per_purkinje_cell * point.ring.purkinje_cells + input_tables +
         static_cast<double>(sizeof(double) * point.mf_cn.fibres +
                             sizeof(Phase) * (2 + point.protocol.size()));
}

}  // namespace blinksweep::model
