#include "run/file_access.hpp"

#include <fcntl.h>
#include <fmt/format.h>

#include "blinksweep/store/writer_lock.hpp"
#include "blinksweep/support/errors.hpp"

namespace blinksweep::run {
namespace {

/// NFS writes back whole pages, and only a lock makes a node see another's part of one. Under
/// `nolock` every lock succeeds, but on its own node alone; so one rank locks, and the others look.
bool locks_reach_all(const engine::MpiWorld& world, const std::filesystem::path& path, bool on_nfs,
                     const RunRequest& request) {
  std::optional<store::WriterLock> lock;
  world.on_first_rank(
      [&] { lock.emplace(store::output_path(request.results), [](const std::string&) {}); });
  bool seen = true;
  world.together([&] {
    if (!on_nfs) return;
    // Opening the folder makes NFS forget which names it did not find there.
    const store::Descriptor folder(path.parent_path(), O_RDONLY | O_DIRECTORY);
    seen = store::WriterLock::is_held(path);
  });
  return world.smallest(seen ? 1 : 0) == 1;
}

}  // namespace

FileAccess::FileAccess(const engine::MpiWorld& world, const RunRequest& request)
    : request_(request), first_rank_(world.is_first_rank()) {
  if (world.size() == 1) {
    path_ = request.results;
    return;
  }
  std::error_code reported_later;
  path_ = std::filesystem::weakly_canonical(
      std::filesystem::absolute(request.results, reported_later), reported_later);
  const bool on_nfs = store::is_on_nfs(path_.parent_path());
  if (world.smallest(on_nfs ? 0 : 1) == 0) {
    // The ranks of one node share its cache, so they need none of MPI-IO's locks.
    if (world.node().ranks == world.size()) return;
    if (!locks_reach_all(world, path_, on_nfs, request)) {
      throw InputError(fmt::format(
          "{} is on NFS without locks between nodes, so several nodes would write over each "
          "other's results; use one node, or another file system, or give each node its own file "
          "with --shard and join them with 'blinksweep merge'",
          request.results.string()));
    }
  }
  world.together([&] { mpi_name_.emplace(path_); });
}

std::unique_ptr<store::File> FileAccess::open() {
  using Access = store::File::Access;
  if (!mpi_name_) return std::make_unique<store::File>(path_, Access::update);
  watch_.emplace(path_, request_, first_rank_);
  return std::make_unique<store::File>(mpi_name_->path(), Access::shared);
}

}  // namespace blinksweep::run
