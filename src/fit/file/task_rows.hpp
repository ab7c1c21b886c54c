#pragma once

#include <cstddef>

#include "blinksweep/fit/search/task_cache.hpp"
#include "blinksweep/store/checked_rows.hpp"

namespace blinksweep::fit {

/// A fit file's copy of the cache.
class TaskRows {
 public:
  static void create(const store::File& file, std::size_t capacity, std::size_t width);
  static double bytes(std::size_t capacity, std::size_t width);

  explicit TaskRows(const store::File& file);

  [[nodiscard]] std::size_t capacity() const { return capacity_; }
  [[nodiscard]] std::size_t width() const { return width_; }
  void write(std::size_t row, const TaskResult& result) const;
  /// Returns how many rows were in use but damaged.
  std::size_t read_into(TaskCache& cache) const;

 private:
  std::size_t capacity_;
  std::size_t width_;
  store::Dataset keys_;
  store::CheckedRows<double> rows_;
};

}  // namespace blinksweep::fit
