#include "blinksweep/sweep/stop_signals.hpp"

#include <atomic>
#include <csignal>

namespace blinksweep::sweep {
namespace {

std::atomic<int> received{0};
static_assert(decltype(received)::is_always_lock_free, "it is set in a signal handler");

}  // namespace

void catch_stop_signals() {
  struct sigaction action {};
  action.sa_handler = [](int signal) { received = signal; };
  action.sa_flags = SA_RESTART;
  for (const int signal : {SIGTERM, SIGINT, SIGUSR1}) sigaction(signal, &action, nullptr);
}

const char* stop_signal() {
  switch (received) {
    case SIGTERM:
      return "SIGTERM";
    case SIGINT:
      return "SIGINT";
    case SIGUSR1:
      return "SIGUSR1";
    default:
      return nullptr;
  }
}

}  // namespace blinksweep::sweep
