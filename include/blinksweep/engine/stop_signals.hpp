#pragma once

namespace blinksweep::engine {

/// From now on SIGTERM, SIGINT and SIGUSR1 ask for a stop, and do not end the process. A lost
/// pipe or terminal (SIGPIPE, SIGHUP) does neither.
void catch_stop_signals();

}  // namespace blinksweep::engine
