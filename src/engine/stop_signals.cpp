#include "blinksweep/engine/stop_signals.hpp"

#include <csignal>
#include <initializer_list>

#include "blinksweep/support/interruption.hpp"

namespace blinksweep::engine {

void catch_stop_signals() {
  struct sigaction action {};
  action.sa_handler = [](int signal) {
    request_stop(signal == SIGTERM ? "SIGTERM" : signal == SIGINT ? "SIGINT" : "SIGUSR1");
  };
  action.sa_flags = SA_RESTART;
  for (const int signal : {SIGTERM, SIGINT, SIGUSR1}) sigaction(signal, &action, nullptr);
  for (const int signal : {SIGPIPE, SIGHUP}) std::signal(signal, SIG_IGN);
}

}  // namespace blinksweep::engine
