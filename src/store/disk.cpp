#include "blinksweep/store/disk.hpp"

#include <fcntl.h>
#include <fmt/format.h>
#include <unistd.h>

#include <cerrno>
#include <cstring>
#include <utility>

#include "blinksweep/support/errors.hpp"
#include "blinksweep/support/text.hpp"

namespace blinksweep::store {
namespace fs = std::filesystem;
namespace {

[[noreturn]] void fail(const char* action, const fs::path& path, int error) {
  throw SystemError(fmt::format("cannot {} {}: {}", action, path.string(), std::strerror(error)));
}

fs::path staging_path(const fs::path& destination) { return destination.string() + ".building"; }

fs::path with_links_followed(const fs::path& path, std::error_code& error) {
  fs::path target = fs::absolute(path, error);
  // weakly_canonical leaves a link alone while its target does not exist yet.
  for (int hops = 0; hops < 40 && fs::is_symlink(fs::symlink_status(target, error)); ++hops) {
    target = target.parent_path() / fs::read_symlink(target);
  }
  return fs::weakly_canonical(target, error);
}

/// Free space says nothing of quotas and file-size limits; asking for the room does.
int try_to_reserve(const fs::path& path, double bytes) {
  const Descriptor file(path, O_WRONLY | O_CREAT | O_TRUNC);
  if (fallocate(file.number(), 0, 0, static_cast<off_t>(bytes) + 1) == 0) return 0;
  return errno == ENOSPC || errno == EDQUOT || errno == EFBIG ? errno : 0;
}

}  // namespace

Descriptor::Descriptor(const fs::path& path, int flags)
    : path_(path), number_(open(path.c_str(), flags | O_CLOEXEC, 0666)) {
  if (number_ < 0) fail("open", path, errno);
}

Descriptor::~Descriptor() { close(number_); }

void Descriptor::sync() const {
  // Some file systems cannot sync a folder, and say so with EINVAL.
  if (fdatasync(number_) != 0 && errno != EINVAL) fail("write", path_, errno);
}

fs::path output_path(const fs::path& path) {
  const auto refuse = [&](const std::string& cause) {
    return InputError(fmt::format("cannot write {}: {}", path.string(), cause));
  };
  std::error_code error;
  fs::path target = with_links_followed(path, error);
  if (error) throw refuse(error.message());

  const fs::path folder = target.parent_path();
  if (!fs::is_directory(folder, error)) {
    throw refuse(fmt::format("the folder {} does not exist; create it first", folder.string()));
  }
  const bool exists = fs::exists(target, error);
  if (exists && !fs::is_regular_file(target, error)) {
    throw refuse("it is a folder or a device; give the name of a file");
  }
  if (access(folder.c_str(), W_OK | X_OK) != 0) {
    throw refuse(fmt::format("the folder {} is not writable", folder.string()));
  }
  if (exists && access(target.c_str(), W_OK) != 0) throw refuse("the file is not writable");
  return target;
}

bool is_same_file(const fs::path& first, const fs::path& second) {
  std::error_code error;
  if (fs::equivalent(first, second, error)) return true;
  const fs::path place = with_links_followed(first, error);
  return !error && place == with_links_followed(second, error);
}

void require_no_overwrite(const fs::path& output, const std::vector<fs::path>& needed) {
  std::error_code ignored;  // output_path() reports it
  const fs::path place = with_links_followed(output, ignored);
  for (const fs::path& file : needed) {
    const bool same = is_same_file(place, file);
    if (!same && !is_same_file(staging_path(place), file) &&
        !is_same_file(lock_file_of(place), file))
      continue;
    throw InputError(fmt::format(
        "writing {} would overwrite {}, which this command also uses{}; choose another name for "
        "the "
        "output",
        output.string(), file.string(), same ? "" : ", with a temporary file of that name"));
  }
}

fs::path lock_file_of(const fs::path& file) { return file.string() + ".lock"; }

void remove_leftovers(const fs::path& file) {
  std::error_code ignored;
  fs::remove(staging_path(file), ignored);
  // Open MPI keeps two empty files for each rank while a file is open.
  for (const char* kind : {".data.", ".metadata."}) {
    for (int rank = 0;
         fs::file_size(fmt::format("{}{}{}", file.string(), kind, rank), ignored) == 0; ++rank) {
      fs::remove(fmt::format("{}{}{}", file.string(), kind, rank), ignored);
    }
  }
}

StagedFile::StagedFile(fs::path destination, double bytes)
    : destination_(std::move(destination)), path_(staging_path(destination_)) {
  remove_leftovers(destination_);
  std::error_code error;
  const auto available =
      static_cast<double>(fs::space(destination_.parent_path(), error).available);
  if (!error && bytes > available) {
    throw InputError(
        fmt::format("not enough disk space for {}: it needs {} and {} are free; free some space, "
                    "or ask for less",
                    destination_.string(), bytes_text(bytes), bytes_text(available)));
  }
  if (const int cause = try_to_reserve(path_, bytes); cause != 0) {
    remove_leftovers(destination_);
    throw SystemError(fmt::format("not enough disk space for {}: it needs {} ({})",
                                  destination_.string(), bytes_text(bytes), std::strerror(cause)));
  }
}

StagedFile::~StagedFile() { remove_leftovers(destination_); }

void StagedFile::commit() const {
  Descriptor(path_, O_WRONLY).sync();
  std::error_code error;
  if (const auto old = fs::status(destination_, error); fs::exists(old)) {
    fs::permissions(path_, old.permissions(), error);
  }
  fs::rename(path_, destination_, error);
  if (error) fail("replace", destination_, error.value());
  Descriptor(destination_.parent_path(), O_RDONLY | O_DIRECTORY).sync();
}

}  // namespace blinksweep::store
