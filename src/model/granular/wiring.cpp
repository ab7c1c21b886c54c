#include "blinksweep/model/granular/wiring.hpp"

#include "blinksweep/model/layout.hpp"

namespace blinksweep::model {
namespace {

/// Calls `visit(offset)` for the positions in reach that win their draw. Each possible contact has
/// its own number, so a larger probability only adds contacts.
template <class Visit>
void draw_contacts(const RandomSource& source, std::size_t owner, int variant, int reach,
                   double probability, Visit&& visit) {
  const auto words =
      source.words(static_cast<std::uint32_t>(owner), static_cast<std::uint32_t>(variant),
                   2 * static_cast<std::size_t>(reach) + 1);
  int offset = -reach;
  for (const std::uint32_t word : words) {
    if (to_uniform(word) < probability) visit(offset);
    ++offset;
  }
}

Seed network_seed(const Parameters& parameters, Seed seed) {
  return {seed.value, parameters.wiring == NetworkDraw::fixed ? 0 : seed.realization};
}

}  // namespace

GolgiContacts draw_golgi_contacts(const Parameters& parameters, Seed seed) {
  const RandomSource source(network_seed(parameters, seed), Purpose::golgi_contacts);
  const int clusters = parameters.ring.clusters;
  GolgiContacts contacts(static_cast<std::size_t>(clusters));
  for (int boundary = 0; boundary < clusters; ++boundary) {
    const auto after = static_cast<std::size_t>(boundary);
    for (int glomerulus = 0; glomerulus < parameters.go_gr.glomeruli; ++glomerulus) {
      draw_contacts(
          source, after, glomerulus, parameters.go_gr.reach, parameters.p_c, [&](int offset) {
            const auto golgi = static_cast<std::uint32_t>(on_ring(boundary + offset, clusters));
            contacts[on_ring(boundary - 1, clusters)].push_back(golgi);
            contacts[after].push_back(golgi);
          });
    }
  }
  return contacts;
}

void for_each_fibre_contact(const Parameters& parameters, Seed seed,
                            const std::function<void(std::size_t, int)>& visit) {
  const RandomSource source(network_seed(parameters, seed), Purpose::fibre_contacts);
  const auto senders = static_cast<std::size_t>(parameters.gr_go.wiring == FibreWiring::cell
                                                    ? granule_cells(parameters)
                                                    : parameters.ring.clusters);
  for (std::size_t sender = 0; sender < senders; ++sender) {
    draw_contacts(source, sender, 0, parameters.gr_go.reach, parameters.gr_go.probability,
                  [&](int offset) { visit(sender, offset); });
  }
}

}  // namespace blinksweep::model
