#pragma once

#include <cstddef>

#include "blinksweep/fit/task_cache.hpp"
#include "blinksweep/store/hdf5.hpp"

namespace blinksweep::fit {

/// A fit file's copy of the cache. A row counts only if its checksum is right, so a kill at any
/// moment spoils no more than the row that was being written.
class TaskRows {
 public:
  static void create(const store::File& file, std::size_t capacity, std::size_t width);
  static double bytes(std::size_t capacity, std::size_t width);

  explicit TaskRows(const store::File& file);

  [[nodiscard]] std::size_t capacity() const { return capacity_; }
  void write(std::size_t row, const TaskResult& result) const;
  /// Returns how many rows were in use but damaged.
  std::size_t read_into(TaskCache& cache) const;

 private:
  store::Dataset pools_;
  std::size_t capacity_;
  std::size_t width_;
  store::Dataset keys_, failures_, checksums_;
};

}  // namespace blinksweep::fit
