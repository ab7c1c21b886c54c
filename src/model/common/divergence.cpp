#include "model/common/divergence.hpp"

#include <fmt/format.h>

#include <array>
#include <cstddef>

namespace blinksweep::model {

std::string divergence_message(CellKind kind, Moment moment, const Parameters& parameters) {
  constexpr std::array names{"granule", "Golgi", "Purkinje", "basket", "nucleus", "olive"};
  const std::string when =
      moment.trial < 0
          ? fmt::format("{} ms into the preparation", moment.time + parameters.preparation)
          : fmt::format("at {} ms in trial {}", moment.time, moment.trial + 1);
  const char* cause =
      parameters.integrator == Integrator::heun
          ? "the heun integrator is unstable where g*dt/C passes 2; use integrator: exponential, "
            "or raise v_limit to run on"
          : "likely a v_limit inside the cell's normal range, or a very large i_ext or weight";
  return fmt::format(
      "a potential of the {} cells diverged (not finite, or past v_limit = {} mV) {}: {}",
      names.at(static_cast<std::size_t>(kind)), parameters.v_limit, when, cause);
}

}  // namespace blinksweep::model
