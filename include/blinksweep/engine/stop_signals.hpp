#pragma once

namespace blinksweep::engine {

/// From now on SIGTERM, SIGINT and SIGUSR1 ask for a stop, and do not end the process.
void catch_stop_signals();

}  // namespace blinksweep::engine
