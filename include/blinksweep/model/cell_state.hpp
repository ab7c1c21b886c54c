#pragma once

#include <cstddef>
#include <vector>

#include "blinksweep/model/parameters.hpp"

namespace blinksweep::model {

struct CellId {
  CellKind kind = CellKind::granule;
  std::size_t number = 0;

  bool operator==(const CellId&) const = default;
};

/// At the end of a step.
struct CellState {
  double potential = 0;              // [mV]
  std::vector<double> conductances;  // [nS] in the order of conductance_names()
};

/// Those of the receptors' parameters, and last "ahp".
inline std::vector<const char*> conductance_names(CellKind kind) {
  const std::vector<std::vector<const char*>> by_kind{
      {"mf_gr.ampa", "mf_gr.nmda", "go_gr.gaba", "ahp"}, {"gr_go.ampa", "gr_go.nmda", "ahp"},
      {"gr_pc.ampa", "bc_pc.gaba", "io_pc.ampa", "ahp"}, {"gr_bc.ampa", "ahp"},
      {"mf_cn.ampa", "mf_cn.nmda", "pc_cn.gaba", "ahp"}, {"us_io.ampa", "cn_io.gaba", "ahp"}};
  return by_kind.at(static_cast<std::size_t>(kind));
}

inline std::size_t count_cells(CellKind kind, const Parameters& parameters) {
  if (kind == CellKind::granule) return static_cast<std::size_t>(granule_cells(parameters));
  if (kind == CellKind::golgi) return static_cast<std::size_t>(parameters.ring.clusters);
  return kind <= CellKind::basket ? static_cast<std::size_t>(parameters.ring.purkinje_cells) : 1;
}

}  // namespace blinksweep::model
