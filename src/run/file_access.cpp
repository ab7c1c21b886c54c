#include "run/file_access.hpp"

#include <fcntl.h>
#include <fmt/format.h>

#include "blinksweep/store/writer_lock.hpp"
#include "blinksweep/support/errors.hpp"

namespace blinksweep::run {
namespace {

/// NFS writes back whole pages, and only a lock makes a node see another's part of one. Under
/// `nolock` every lock succeeds, but on its own node alone; so one rank locks, and the others look.
bool locks_reach_all(const engine::Team& team, const std::filesystem::path& path, bool on_nfs,
                     const RunRequest& request) {
  std::optional<store::WriterLock> lock;
  team.together([&] {
    if (team.leads()) lock.emplace(store::output_path(request.results), [](const std::string&) {});
  });
  bool seen = true;
  team.together([&] {
    if (!on_nfs) return;
    // Opening the folder makes NFS forget which names it did not find there.
    const store::Descriptor folder(path.parent_path(), O_RDONLY | O_DIRECTORY);
    seen = store::WriterLock::is_held(path);
  });
  return team.smallest(seen ? 1 : 0) == 1;
}

}  // namespace

FileAccess::FileAccess(const engine::Team& team, const RunRequest& request)
    : request_(request), leads_(team.leads()) {
  if (team.size() == 1) {
    path_ = request.results;
    return;
  }
  std::error_code reported_later;
  path_ = std::filesystem::weakly_canonical(
      std::filesystem::absolute(request.results, reported_later), reported_later);
  const bool on_nfs = store::is_on_nfs(path_.parent_path());
  if (team.smallest(on_nfs ? 0 : 1) == 0) {
    // The ranks of one node share its cache, so they need none of MPI-IO's locks.
    if (team.node().ranks == team.size()) return;
    if (!locks_reach_all(team, path_, on_nfs, request)) {
      throw InputError(fmt::format(
          "{} is on NFS without locks between nodes, so several nodes would write over each "
          "other's results; use one node, or another file system, or give each node its own file "
          "with --shard and join them with 'blinksweep merge'",
          request.results.string()));
    }
  }
  team.together([&] { mpi_name_.emplace(path_); });
}

std::unique_ptr<store::File> FileAccess::open() {
  using Access = store::File::Access;
  if (!mpi_name_) return std::make_unique<store::File>(path_, Access::update);
  watch_.emplace(path_, request_, leads_);
  return std::make_unique<store::File>(mpi_name_->path(), Access::shared);
}

}  // namespace blinksweep::run
