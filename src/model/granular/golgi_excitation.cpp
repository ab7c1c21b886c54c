#include "model/granular/golgi_excitation.hpp"

#include "model/granular/cell_fibres.hpp"
#include "model/granular/cluster_fibres.hpp"

namespace blinksweep::model {

std::unique_ptr<GolgiExcitation> GolgiExcitation::make(const Parameters& parameters, Seed seed) {
  if (parameters.gr_go.wiring == FibreWiring::cell) {
    return std::make_unique<CellFibres>(parameters, seed);
  }
  return std::make_unique<ClusterFibres>(parameters, seed);
}

double GolgiExcitation::bytes(const Parameters& parameters) {
  return parameters.gr_go.wiring == FibreWiring::cell ? CellFibres::bytes(parameters)
                                                      : ClusterFibres::bytes(parameters);
}

}  // namespace blinksweep::model
