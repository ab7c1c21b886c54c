#include "blinksweep/engine/launch.hpp"

#include <fmt/format.h>
#include <unistd.h>

#include <cstdlib>
#include <filesystem>
#include <string>
#include <string_view>
#include <vector>

#include "blinksweep/support/environment.hpp"

namespace blinksweep::engine {
namespace {

bool has(const char* name) { return !environment_variable(name).empty(); }

int number(const char* name) {
  return static_cast<int>(std::strtol(environment_variable(name).c_str(), nullptr, 10));
}

/// Whether the step's task is a shell on a terminal, as in `srun --pty bash`, and started us.
/// Its commands inherit the step's rank and size, but the other tasks do not run them.
bool typed_in_a_step() {
  const int task = number("SLURM_TASK_PID");
  std::error_code error;
  const auto input = std::filesystem::read_symlink(fmt::format("/proc/{}/fd/0", task), error);
  return task != getpid() && input.string().starts_with("/dev/pts/");
}

/// SLURM also numbers steps that start no ranks, such as a batch script. It gives them the highest
/// 32-bit numbers, which some versions print as negative.
bool srun_started_the_step() {
  constexpr long long last_ordinary_step = 0xFFFFFFF0;
  const long long step = std::strtoll(environment_variable("SLURM_STEP_ID").c_str(), nullptr, 10);
  return step >= 0 && step <= last_ordinary_step;
}

/// An mpirun comes first, because it may itself run in a step, or start its ranks through one.
Launch read_launch() {
  if (has("OMPI_COMM_WORLD_RANK")) {
    return {Launcher::mpirun, number("OMPI_COMM_WORLD_RANK"), number("OMPI_COMM_WORLD_SIZE")};
  }
  if (has("PMI_ID") && !has("PMI_RANK")) {  // MVAPICH's mpirun_rsh, or MPICH's with -pmi-port
    return {Launcher::mpirun, number("PMI_ID"), number("MV2_COMM_WORLD_SIZE")};
  }
  const bool from_mpich = has("MPI_LOCALNRANKS");
  if (has("SLURM_STEP_ID") && !from_mpich) {
    if (typed_in_a_step()) return {};
    if (srun_started_the_step())
      return {Launcher::srun, number("SLURM_PROCID"), number("SLURM_STEP_NUM_TASKS")};
  }
  for (const char* rank : {"PMIX_RANK", "PMI_RANK"}) {
    if (has(rank)) return {Launcher::mpirun, number(rank), number("PMI_SIZE")};
  }
  return from_mpich ? Launch{Launcher::mpirun, 0, 0} : Launch{};
}

}  // namespace

const Launch& launch() {
  static const Launch first = read_launch();  // MPI changes the environment as it starts
  return first;
}

int launcher_rank() {
  const bool without_mpi =
      launch().launcher == Launcher::srun && !has("PMIX_RANK") && !has("PMI_RANK");
  return without_mpi ? 0 : launch().rank;
}

void hide_launcher_from_mpi() {
  // Open MPI 4 aborts in a step without PMIx, and with it, serves only the step's first program.
  std::vector<std::string> names{"SLURM_STEP_ID", "SLURM_STEPID"};
  for (char** entry = environ; *entry != nullptr; ++entry) {
    const std::string_view text = *entry;
    if (text.starts_with("PMI_") || (text.starts_with("PMIX_") && !text.starts_with("PMIX_MCA_"))) {
      names.emplace_back(text.substr(0, text.find('=')));
    }
  }
  for (const std::string& name : names) unsetenv(name.c_str());
}

}  // namespace blinksweep::engine
