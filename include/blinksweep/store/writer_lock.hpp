#pragma once

#include <filesystem>
#include <memory>

#include "blinksweep/store/disk.hpp"
#include "blinksweep/support/notify.hpp"

namespace blinksweep::store {

/// Keeps a second writer away from a file. The lock is on a side file: one on the file itself
/// would shut out h5py, and a rename would escape it. The system drops it when its holder dies.
class WriterLock {
 public:
  /// Throws InputError if the lock is held. Warns and goes on where locks do not work, or hold
  /// on this node only.
  WriterLock(const std::filesystem::path& file, const Notify& warn);
  WriterLock(const WriterLock&) = delete;
  WriterLock& operator=(const WriterLock&) = delete;
  ~WriterLock();

  static bool is_held(const std::filesystem::path& file);

 private:
  std::filesystem::path path_;
  std::unique_ptr<Descriptor> descriptor_;
};

}  // namespace blinksweep::store
