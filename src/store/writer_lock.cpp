#include "blinksweep/store/writer_lock.hpp"

#include <fcntl.h>
#include <fmt/format.h>
#include <sys/stat.h>

#include <cerrno>
#include <cstring>
#include <string>

#include "blinksweep/store/file_system.hpp"
#include "blinksweep/support/errors.hpp"

namespace blinksweep::store {
namespace fs = std::filesystem;
namespace {

struct flock whole_file() {
  struct flock range {};
  range.l_type = F_WRLCK;
  range.l_whence = SEEK_SET;
  return range;
}

bool still_named(const Descriptor& descriptor, const fs::path& path) {
  struct stat opened {};
  struct stat named {};
  return fstat(descriptor.number(), &opened) == 0 && stat(path.c_str(), &named) == 0 &&
         opened.st_ino == named.st_ino;
}

}  // namespace

WriterLock::WriterLock(const fs::path& file, const Notify& warn) : path_(lock_file_of(file)) {
  // The last holder may remove the side file between our opening it and our locking it.
  do {
    descriptor_ = std::make_unique<Descriptor>(path_, O_RDWR | O_CREAT);
    struct flock range = whole_file();
    if (fcntl(descriptor_->number(), F_OFD_SETLK, &range) == 0) continue;
    if (errno == EAGAIN || errno == EACCES) {
      throw InputError(fmt::format(
          "{} is locked: another job is writing it; wait for that job, or choose another name",
          file.string()));
    }
    warn(fmt::format(
        "cannot lock {} ({}); going on, so make sure that no other job writes this file",
        path_.string(), std::strerror(errno)));
    return;
  } while (!still_named(*descriptor_, path_));

  if (const std::string option = local_lock_option(path_); !option.empty()) {
    warn(fmt::format(
        "the file system of {} is mounted with {}, so other nodes do not see its lock; going on, "
        "so make sure that no job on another node writes this file",
        file.string(), option));
  }
}

WriterLock::~WriterLock() {
  std::error_code ignored;
  fs::remove(path_, ignored);
}

bool WriterLock::is_held(const fs::path& file) {
  try {
    const Descriptor descriptor(lock_file_of(fs::weakly_canonical(file)), O_RDONLY);
    struct flock range = whole_file();
    return fcntl(descriptor.number(), F_OFD_GETLK, &range) == 0 && range.l_type != F_UNLCK;
  } catch (const SystemError&) {
    return false;
  }
}

}  // namespace blinksweep::store
