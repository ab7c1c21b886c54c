#include "blinksweep/engine/mpi_world.hpp"

#include <fmt/format.h>

#include <boost/mpi/collectives.hpp>
#include <boost/mpi/communicator.hpp>
#include <boost/mpi/environment.hpp>
#include <boost/serialization/string.hpp>
#include <boost/serialization/vector.hpp>
#include <cstdlib>
#include <new>
#include <sstream>

#include "blinksweep/support/errors.hpp"
#include "engine/sleep_until.hpp"

namespace blinksweep::engine {
namespace mpi = boost::mpi;
namespace {

/// Defaults for Open MPI, which the user's own settings override.
mpi::threading::level prepare_open_mpi() {
  // Shared file pointers are never used, but opening a file starts a component for them. The others
  // need file locks, or share a semaphore among all jobs with the same file name, which a kill can
  // leave locked.
  setenv("OMPI_MCA_sharedfp", "individual", 0);
  if (launch().alone()) {
    hide_launcher_from_mpi();
    // A lone process needs no daemon, and no search for networks.
    setenv("OMPI_MCA_ess_singleton_isolated", "1", 0);
    setenv("OMPI_MCA_pml", "ob1", 0);
    setenv("OMPI_MCA_btl", "self", 0);
    // Lone processes would all get the same temporary folder, which the first to end removes.
    setenv("OMPI_MCA_orte_create_session_dirs", "0", 0);
  }
  return mpi::threading::funneled;
}

void sleeping_barrier(const mpi::communicator& world) {
  MPI_Request request = MPI_REQUEST_NULL;
  BOOST_MPI_CHECK_RESULT(MPI_Ibarrier, (world, &request));
  sleep_until([&] {
    int passed = 0;
    BOOST_MPI_CHECK_RESULT(MPI_Test, (&request, &passed, MPI_STATUS_IGNORE));
    return passed != 0;
  });
}

NodeShare survey_node(const mpi::communicator& world) {
  MPI_Comm shared = MPI_COMM_NULL;
  BOOST_MPI_CHECK_RESULT(MPI_Comm_split_type,
                         (world, MPI_COMM_TYPE_SHARED, 0, MPI_INFO_NULL, &shared));
  std::vector<std::vector<int>> node_cpus;
  mpi::all_gather(mpi::communicator(shared, mpi::comm_take_ownership), own_cpus(), node_cpus);
  return probe_node(node_cpus);
}

std::string separate_worlds_message() {
  const bool srun = launch().launcher == Launcher::srun;
  return fmt::format(
      "{} started {} ranks, but each is alone in its own MPI world. This program is built with "
      "{}; {}",
      srun ? "srun" : "mpirun", launch().size, mpi_version(),
      srun ? "give srun the --mpi that suits it (pmix for Open MPI, pmi2 for MPICH; see 'srun "
             "--mpi=list'), or use mpirun"
           : "use the mpirun that came with that");
}

}  // namespace

struct MpiWorld::Runtime {
  mpi::environment environment{prepare_open_mpi(), /*abort_on_exception=*/false};
  mpi::communicator world;
};

MpiWorld::MpiWorld()
    : runtime_(std::make_unique<Runtime>()),
      rank_(runtime_->world.rank()),
      size_(runtime_->world.size()),
      node_(survey_node(runtime_->world)) {
  if (size_ == 1 && launch().size > 1) throw InputError(separate_worlds_message());
  if (mpi::environment::thread_level() < mpi::threading::funneled) {
    throw SystemError("this MPI does not allow threads (MPI_THREAD_FUNNELED); load one that does");
  }
}

MpiWorld::~MpiWorld() = default;

void MpiWorld::together(const std::function<void()>& step) const {
  std::string message;
  bool users_mistake = false;
  int failed_rank = rank_;
  try {
    step();
    failed_rank = size_;
  } catch (const std::exception& error) {
    message =
        dynamic_cast<const std::bad_alloc*>(&error) != nullptr ? "out of memory" : error.what();
    if (rank_ != 0)
      message =
          fmt::format("rank {} on {}: {}", rank_, mpi::environment::processor_name(), message);
    users_mistake = dynamic_cast<const InputError*>(&error) != nullptr;
  }

  const mpi::communicator& world = runtime_->world;
  sleeping_barrier(world);
  failed_rank = mpi::all_reduce(world, failed_rank, mpi::minimum<int>());
  if (failed_rank == size_) return;
  mpi::broadcast(world, message, failed_rank);
  mpi::broadcast(world, users_mistake, failed_rank);
  if (users_mistake) throw InputError(message);
  throw SystemError(message);
}

double MpiWorld::from_first_rank(double value) const {
  sleeping_barrier(runtime_->world);
  mpi::broadcast(runtime_->world, value, 0);
  return value;
}

std::string MpiWorld::from_first_rank(std::string bytes) const {
  sleeping_barrier(runtime_->world);
  mpi::broadcast(runtime_->world, bytes, 0);
  return bytes;
}

double MpiWorld::smallest(double value) const {
  sleeping_barrier(runtime_->world);
  return mpi::all_reduce(runtime_->world, value, mpi::minimum<double>());
}

void MpiWorld::abort(int status) {
  mpi::environment::abort(status);
  std::_Exit(status);
}

std::string mpi_version() {
  std::string text(MPI_MAX_LIBRARY_VERSION_STRING, '\0');
  int length = 0;
  BOOST_MPI_CHECK_RESULT(MPI_Get_library_version, (text.data(), &length));
  text.resize(text.find_first_of(std::string(",\n\0", 3)));
  // MPICH aligns its number with tabs or spaces.
  std::string name;
  std::istringstream words(text);
  for (std::string word; words >> word;) {
    if (word != "Version:") name += (name.empty() ? "" : " ") + word;
  }
  return name;
}

}  // namespace blinksweep::engine
