#pragma once

#include <cstddef>
#include <filesystem>
#include <memory>
#include <vector>

#include "blinksweep/fit/search/fit_state.hpp"
#include "blinksweep/fit/search/task_cache.hpp"

namespace blinksweep::fit {

/// Keeps a fit's file up to date with a state and a cache, which only grow. As with a results
/// file, it is either built whole and renamed, or written in place with no change of metadata.
class FitWriter {
 public:
  /// Touches nothing yet. The caller holds the lock, and keeps the state and the cache alive.
  FitWriter(std::filesystem::path path, const FitState& state, const TaskCache& cache);
  ~FitWriter();

  static double bytes(const Problem& problem, std::size_t tasks);

  /// Builds the file the first time, and again, twice as large, if these tasks would not fit.
  void reserve(std::size_t tasks);
  /// Writes what is new.
  void save();
  void sync() const;
  /// For a run that stops early.
  void log_last_run() const;
  /// Builds the file once more, with the checks, and with no spare room.
  void finish();

 private:
  struct Tables;
  struct Open;

  void build(std::size_t capacity);
  void write_unsaved(const Tables& tables);

  std::filesystem::path path_;
  const FitState& state_;
  const TaskCache& cache_;
  std::unique_ptr<Open> open_;
  std::size_t saved_tasks_ = 0;
  std::vector<std::vector<std::size_t>> saved_evaluations_;  // [point][stage]
};

}  // namespace blinksweep::fit
