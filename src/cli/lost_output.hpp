#pragma once

namespace blinksweep::cli {

/// Whether this is a pipe that nobody reads any more, or a terminal that has hung up.
bool reader_gone(int descriptor);

/// Discards standard output or error from now on, if mpirun can no longer pass it on. mpirun ends
/// the job when it has to write to a closed pipe.
void spare_mpirun_lost_output();

}  // namespace blinksweep::cli
