#pragma once

#include <cstddef>
#include <memory>
#include <string>
#include <vector>

namespace blinksweep::fit {

/// "pagmo 2.18.0", or empty in a build without it.
std::string optimiser_version();

/// Throws SystemError, saying what to install, in a build without it.
void require_optimiser();

/// pagmo's CMA-ES, a generation at a time, for a search in the unit cube.
class CmaEs {
 public:
  using Point = std::vector<double>;

  /// Throws SystemError in a build without pagmo.
  CmaEs(const Point& centre, std::size_t population, unsigned seed);
  CmaEs(const CmaEs&) = delete;
  CmaEs& operator=(const CmaEs&) = delete;
  ~CmaEs();

  /// The next generation. Some of it may lie outside the cube.
  [[nodiscard]] std::vector<Point> ask() const;
  /// Takes a value for each of those points, and moves toward the lower ones.
  void tell(const std::vector<double>& fitness);

 private:
  struct State;
  std::unique_ptr<State> state_;
};

}  // namespace blinksweep::fit
