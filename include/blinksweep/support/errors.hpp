#pragma once

#include <stdexcept>

namespace blinksweep {

/// The user's mistake: a bad sweep file or flag, or a results file that is refused.
struct InputError : std::runtime_error {
  using std::runtime_error::runtime_error;
};

/// The machine let us down: a full disk, a missing interpreter. Any other exception is a bug.
struct SystemError : std::runtime_error {
  using std::runtime_error::runtime_error;
};

}  // namespace blinksweep
