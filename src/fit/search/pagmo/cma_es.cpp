#include "blinksweep/fit/search/cma_es.hpp"

#include <functional>
#include <pagmo/algorithms/cmaes.hpp>
#include <pagmo/config.hpp>
#include <pagmo/population.hpp>
#include <pagmo/problem.hpp>
#include <utility>

namespace blinksweep::fit {
namespace {

constexpr double first_spread = 0.3;
constexpr double chosen_by_pagmo = -1;

struct UnitCube {
  std::size_t dimensions = 1;
  std::function<double(const CmaEs::Point&)> objective;

  [[nodiscard]] pagmo::vector_double fitness(const pagmo::vector_double& point) const {
    return {objective(point)};
  }
  [[nodiscard]] std::pair<pagmo::vector_double, pagmo::vector_double> get_bounds() const {
    return {pagmo::vector_double(dimensions, 0), pagmo::vector_double(dimensions, 1)};
  }
};

}  // namespace

struct CmaEs::State {
  pagmo::cmaes algorithm;
  Point centre;
  std::size_t size;

  /// The algorithm remembers all that it needs, and reads the population only the first time.
  void evolve(const std::function<double(const Point&)>& objective) const {
    pagmo::population population(pagmo::problem(UnitCube{centre.size(), objective}), 0, 0);
    for (std::size_t i = 0; i < size; ++i) population.push_back(centre, {0});
    algorithm.evolve(population);
  }
};

CmaEs::CmaEs(const Point& centre, std::size_t population, unsigned seed)
    : state_(std::make_unique<State>(
          State{pagmo::cmaes(/*gen=*/1, chosen_by_pagmo, chosen_by_pagmo, chosen_by_pagmo,
                             chosen_by_pagmo, first_spread, /*ftol=*/0, /*xtol=*/0,
                             /*memory=*/true, /*force_bounds=*/false, seed),
                centre, population})) {}

CmaEs::~CmaEs() = default;

// Before 2.19 it takes no batches, so a copy runs the generation first, only to list it.
std::vector<CmaEs::Point> CmaEs::ask() const {
  std::vector<Point> points;
  State(*state_).evolve([&](const Point& point) {
    points.push_back(point);
    return 0.0;
  });
  return points;
}

void CmaEs::tell(const std::vector<double>& fitness) {
  std::size_t next = 0;
  state_->evolve([&](const Point& /*point*/) { return fitness.at(next++); });
}

std::string optimiser_version() { return "pagmo " PAGMO_VERSION; }

void require_optimiser() {}

}  // namespace blinksweep::fit
