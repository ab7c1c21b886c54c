#pragma once

namespace blinksweep::sweep {

/// From now on SIGTERM, SIGINT and SIGUSR1 ask for a stop, and do not end the process.
void catch_stop_signals();

/// The name of the signal that asked for a stop, or null.
const char* stop_signal();

}  // namespace blinksweep::sweep
