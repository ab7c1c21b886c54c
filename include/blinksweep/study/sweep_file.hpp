#pragma once

#include <filesystem>
#include <string>
#include <vector>

#include "blinksweep/study/design.hpp"

namespace blinksweep::study {

/// A sweep as the user gave it.
struct SweepSource {
  std::string text;                    // as typed, in UTF-8
  std::vector<std::string> overrides;  // each NAME=VALUE

  bool operator==(const SweepSource&) const = default;
};

struct Sweep {
  SweepSource source;
  Design design;
};

/// Both throw one InputError that lists every mistake, each with its file, line, cause and fix.
Sweep read_sweep(const std::filesystem::path& path, const std::vector<std::string>& overrides);
Sweep parse_sweep(const std::string& bytes, const std::string& file_name,
                  const std::vector<std::string>& overrides);

/// A JSON Schema of sweep files, for editors.
std::string sweep_file_schema();

/// "; did you mean 'p_c'?", or empty if nothing is close.
std::string suggestion(const std::string& word, const std::vector<std::string>& known);

}  // namespace blinksweep::study
