#pragma once

#include <cstddef>
#include <cstdint>
#include <functional>
#include <vector>

#include "blinksweep/model/parameters.hpp"
#include "blinksweep/model/random.hpp"

namespace blinksweep::model {

/// For each cluster, the Golgi cells that inhibit it, once for each glomerulus they reach it by.
using GolgiContacts = std::vector<std::vector<std::uint32_t>>;

GolgiContacts draw_golgi_contacts(const Parameters& parameters, Seed seed);

/// Calls `visit(source, offset)` for each parallel-fibre contact on a Golgi cell. The source is a
/// granule cell or a cluster, as gr_go.wiring says; the Golgi cell lies `offset` from its cluster.
void for_each_fibre_contact(const Parameters& parameters, Seed seed,
                            const std::function<void(std::size_t, int)>& visit);

}  // namespace blinksweep::model
