#pragma once

namespace blinksweep::engine {

enum class Launcher { none, mpirun, srun };

/// How this process was started, as its environment tells it. Reading it does not start MPI.
struct Launch {
  Launcher launcher = Launcher::none;
  int rank = 0;
  int size = 1;  // 0 if the launcher does not say

  /// It has no other rank to meet, and no mpirun that waits for it.
  [[nodiscard]] bool alone() const { return size == 1 && launcher != Launcher::mpirun; }
};

const Launch& launch();

/// The rank, but 0 for a task that srun started without MPI: each of those may have its own work.
int launcher_rank();

/// Makes MPI take a lone process for one, even inside a step of srun. Call it before MPI starts.
void hide_launcher_from_mpi();

}  // namespace blinksweep::engine
