#pragma once

#include <cstddef>
#include <filesystem>
#include <string>
#include <vector>

#include "blinksweep/fit/search/fit_state.hpp"
#include "blinksweep/fit/search/task_cache.hpp"
#include "blinksweep/results/header.hpp"
#include "blinksweep/sweepfile/continued_fit.hpp"

namespace blinksweep::fit {

/// From these sweep files, as they were parsed.
Problem continued_problem(const sweepfile::ContinuedFit& continued,
                          std::vector<design::SweepSource> sources);

/// What a fit's file holds.
struct FitFile {
  /// A fit that continues works out its evaluations and its answer anew, from the tasks. So damage
  /// to those does not stop it.
  enum class Use { report, resume };

  /// It works while a fit writes the file. Throws InputError for any other, or a damaged one.
  explicit FitFile(const std::filesystem::path& path, Use use = Use::report);

  /// Whether the file says that it is one.
  static bool is_one(const std::filesystem::path& path) {
    return results::has_format(path, results::fit_format);
  }

  results::Header header;  // only its versions are filled in
  FitState state;
  TaskCache cache;
  std::size_t damaged_tasks = 0;
  std::string other_damage;  // if there is any, the state has no points
};

}  // namespace blinksweep::fit
