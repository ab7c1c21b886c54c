#pragma once

#include <filesystem>
#include <string>
#include <vector>

#include "blinksweep/design/sweep.hpp"

namespace blinksweep::sweepfile {

/// Throws one InputError that lists every mistake, each with its file, line, cause and fix.
design::Sweep read_sweep(const std::filesystem::path& path,
                         const std::vector<std::string>& overrides);
/// The same for a file's bytes.
design::Sweep parse_sweep(const std::string& bytes, const std::string& file_name,
                          const std::vector<std::string>& overrides);

/// Whether one of the overrides sets a parameter, makes it an axis or derives it.
bool overrides_parameter(const std::vector<std::string>& overrides, const std::string& name);

/// A results file's design, with overrides of the parameters that only affect the summary. Throws
/// InputError for any other name.
design::Design with_summary_overrides(design::Design design,
                                      const std::vector<std::string>& overrides);

/// The samples of a results file's sweeps, for Design::set_samples.
std::vector<design::Sample> read_samples(const std::vector<design::SweepSource>& sources);

/// A JSON Schema of sweep files, for editors.
std::string sweep_file_schema();

}  // namespace blinksweep::sweepfile
