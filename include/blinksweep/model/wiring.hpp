#pragma once

#include <cstddef>
#include <cstdint>
#include <functional>
#include <vector>

#include "blinksweep/model/parameters.hpp"
#include "blinksweep/model/random.hpp"

namespace blinksweep::model {

/// A position on a ring of `size`, from any whole number.
inline std::size_t on_ring(std::int64_t position, std::int64_t size) {
  return static_cast<std::size_t>((position % size + size) % size);
}

/// For each cluster, the Golgi cells that inhibit it, once for each glomerulus they reach it by.
using GolgiContacts = std::vector<std::vector<std::uint32_t>>;

GolgiContacts draw_golgi_contacts(const Parameters& parameters, Seed seed);

/// Calls `visit(source, offset)` for each parallel-fibre contact on a Golgi cell. The source is a
/// granule cell or a cluster, as gr_go.wiring says; the Golgi cell lies `offset` from its cluster.
void for_each_fibre_contact(const Parameters& parameters, Seed seed,
                            const std::function<void(std::size_t, int)>& visit);

/// The first of the 2 * gr_pc.reach clusters that a Purkinje cell and its basket cell hear.
std::size_t first_cluster_heard(const Parameters& parameters, int purkinje_cell);

}  // namespace blinksweep::model
