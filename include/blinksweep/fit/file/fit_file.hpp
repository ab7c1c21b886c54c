#pragma once

#include <cstddef>
#include <filesystem>

#include "blinksweep/fit/search/fit_state.hpp"
#include "blinksweep/fit/search/task_cache.hpp"
#include "blinksweep/results/header.hpp"

namespace blinksweep::fit {

/// What a fit's file holds.
struct FitFile {
  /// It works while a fit writes the file. Throws InputError for any other, or a damaged one.
  explicit FitFile(const std::filesystem::path& path);

  /// Whether the file says that it is one.
  static bool is_one(const std::filesystem::path& path) {
    return results::has_format(path, results::fit_format);
  }

  results::Header header;  // only its versions are filled in
  FitState state;
  TaskCache cache;
  std::size_t damaged_tasks = 0;
};

}  // namespace blinksweep::fit
