#pragma once

#include <stdexcept>

namespace blinksweep {

/// Asks all work in this process to stop. It is safe in a signal handler; `reason` must stay valid.
void request_stop(const char* reason);

/// Why a stop was asked for, or null.
const char* stop_request();

/// Thrown when a request to stop ends work that has no part worth keeping.
struct Interrupted : std::runtime_error {
  using std::runtime_error::runtime_error;
};

void throw_if_interrupted();

}  // namespace blinksweep
