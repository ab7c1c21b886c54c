#include "blinksweep/model/granular/wiring.hpp"

#include <algorithm>
#include <cmath>
#include <map>
#include <set>

#include "fixtures.hpp"
#include "model/readout/ring_segments.hpp"

namespace blinksweep::testing {
namespace {

model::Parameters paper(double p_c = 0.029) {
  model::Parameters parameters = preset("published");
  parameters.p_c = p_c;
  return parameters;
}

TEST(Wiring, AtCertaintyAClusterHearsBothBoundariesThroughTwoGlomeruli) {
  const auto contacts = model::draw_golgi_contacts(paper(1), {1, 0});
  std::map<std::uint32_t, int> times;
  for (const std::uint32_t golgi : contacts[0]) ++times[golgi];
  EXPECT_EQ(contacts[0].size(), 4 * 81U);
  EXPECT_EQ(times.size(), 82U);
  EXPECT_EQ(times[1024 - 40], 2);
  EXPECT_EQ(times[1024 - 39], 4);
  EXPECT_EQ(times[40], 4);
  EXPECT_EQ(times[41], 2);
}

TEST(Wiring, AClusterHasAboutNineContacts) {
  double total = 0;
  for (const auto& cluster : model::draw_golgi_contacts(paper(), {1, 0})) {
    total += static_cast<double>(cluster.size());
  }
  const double draws = 1024 * 2 * 81;  // each that wins reaches two clusters
  EXPECT_NEAR(total / 2, draws * 0.029, 4 * std::sqrt(draws * 0.029 * 0.971));
  EXPECT_TRUE(model::draw_golgi_contacts(paper(0), {1, 0})[5].empty());
}

TEST(Wiring, NetworksAreNestedAsTheProbabilityGrows) {
  auto sparse = model::draw_golgi_contacts(paper(0.01), {1, 2});
  auto dense = model::draw_golgi_contacts(paper(0.03), {1, 2});
  EXPECT_NE(sparse, dense);
  for (std::size_t i = 0; i < sparse.size(); ++i) {
    std::sort(sparse[i].begin(), sparse[i].end());
    std::sort(dense[i].begin(), dense[i].end());
    ASSERT_TRUE(
        std::includes(dense[i].begin(), dense[i].end(), sparse[i].begin(), sparse[i].end()));
  }
}

TEST(Wiring, OnlyFixedWiringIsTheSameInEveryRealization) {
  model::Parameters parameters = paper();
  const auto first = model::draw_golgi_contacts(parameters, {1, 0});
  EXPECT_NE(model::draw_golgi_contacts(parameters, {1, 1}), first);
  parameters.wiring = model::NetworkDraw::fixed;
  EXPECT_EQ(model::draw_golgi_contacts(parameters, {1, 1}), first);
  EXPECT_NE(model::draw_golgi_contacts(parameters, {2, 1}), first);
}

TEST(Wiring, AGolgiCellHearsATenthOfTheFibresOf49Clusters) {
  for (const auto wiring : {model::FibreWiring::cell, model::FibreWiring::cluster}) {
    model::Parameters parameters = paper();
    parameters.gr_go.wiring = wiring;
    double contacts = 0;
    std::set<int> offsets;
    model::for_each_fibre_contact(parameters, {1, 0}, [&](std::size_t, int offset) {
      ++contacts;
      offsets.insert(offset);
    });
    const double draws = 49.0 * (wiring == model::FibreWiring::cell ? 51200 : 1024);
    EXPECT_NEAR(contacts, 0.1 * draws, 4 * std::sqrt(draws * 0.1 * 0.9));
    EXPECT_EQ(offsets.size(), 49U);
    EXPECT_EQ(*offsets.begin(), -24);
  }
}

TEST(Wiring, PurkinjeWindowsAreCentredOnTheirZones) {
  EXPECT_EQ(model::first_cluster_heard(paper(), 0), 1024U - 144);
  EXPECT_EQ(model::first_cluster_heard(paper(), 15), 960U - 144);
}

}  // namespace
}  // namespace blinksweep::testing
