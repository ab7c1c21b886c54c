#include "blinksweep/support/interruption.hpp"

#include <atomic>

namespace blinksweep {
namespace {

std::atomic<const char*> requested{nullptr};
static_assert(decltype(requested)::is_always_lock_free, "it is set in a signal handler");

}  // namespace

void request_stop(const char* reason) { requested = reason; }

const char* stop_request() { return requested; }

void throw_if_interrupted() {
  if (const char* reason = stop_request()) throw Interrupted(reason);
}

}  // namespace blinksweep
