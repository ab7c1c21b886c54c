#include "run/reader_watch.hpp"

#include <fcntl.h>
#include <fmt/format.h>

#include <chrono>
#include <cstdlib>

#include "blinksweep/store/file_system.hpp"
#include "blinksweep/support/interruption.hpp"

namespace blinksweep::run {
namespace {

constexpr std::chrono::seconds between_looks{1};
/// MPI-IO's own read locks, and a script that reads and leaves, are gone sooner.
constexpr int looks_before_warning = 2;
constexpr int looks_before_leaving = 3;
constexpr int stopped_early = 75;

}  // namespace

ReaderWatch::ReaderWatch(const std::filesystem::path& file, const RunRequest& request,
                         bool first_rank)
    : file_(file, O_RDWR),
      request_(request),
      first_rank_(first_rank),
      thread_(std::async(std::launch::async,
                         [this, finished = finish_.get_future()] { watch(finished); })) {}

const char* ReaderWatch::stop_reason() const {
  if (first_rank_ && request_.clock.seconds() > request_.time_limit)
    return engine::time_limit_reason;
  return stop_request();
}

void ReaderWatch::watch(const std::future<void>& finished) const {
  const std::string name = request_.results.string();
  int locked = 0;  // looks in a row
  int held_up = 0;
  while (finished.wait_for(between_looks) == std::future_status::timeout) {
    const char* const reason = stop_reason();
    // One rank's questions are enough for the lock server.
    if (!first_rank_ && reason == nullptr) continue;
    if (!store::has_read_lock(file_)) {
      if (first_rank_ && locked >= looks_before_warning)
        request_.warn("the reader has left " + name);
      locked = held_up = 0;
      continue;
    }
    if (++locked == looks_before_warning && first_rank_) {
      request_.warn(fmt::format(
          "a reader holds a lock on {}, and on NFS no result is written until it closes the file. "
          "h5py and xarray take no lock if HDF5_USE_FILE_LOCKING=FALSE is set before they start",
          name));
    }
    // The others wait longer, so that the first rank speaks for all if it can.
    if (reason == nullptr || ++held_up < looks_before_leaving * (first_rank_ ? 1 : 2)) continue;
    request_.warn(
        fmt::format("stopped by {} while a reader held up {}; finished tasks are kept, and the "
                    "same command continues",
                    reason, name));
    std::_Exit(stopped_early);  // the file is made to survive a kill
  }
}

}  // namespace blinksweep::run
