// Takes the place of pagmo/cma_es.cpp in a build without that library.

#include "blinksweep/fit/search/cma_es.hpp"

#include "blinksweep/support/errors.hpp"

namespace blinksweep::fit {

struct CmaEs::State {};

CmaEs::CmaEs(const Point& /*centre*/, std::size_t /*population*/, unsigned /*seed*/) {
  require_optimiser();
}
CmaEs::~CmaEs() = default;
std::vector<CmaEs::Point> CmaEs::ask() const { return {}; }
void CmaEs::tell(const std::vector<double>& /*fitness*/) {}

std::string optimiser_version() { return ""; }

void require_optimiser() {
  throw SystemError(
      "fit needs the optimiser pagmo, and this blinksweep was built without it. Install pagmo 2.16 "
      "or later with Eigen (Debian: libpagmo-dev and libeigen3-dev; conda-forge: pagmo-devel and "
      "eigen), then configure and build again");
}

}  // namespace blinksweep::fit
