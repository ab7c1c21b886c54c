#pragma once

#include <filesystem>
#include <string>
#include <vector>

#include "blinksweep/design/sweep.hpp"

namespace blinksweep::sweepfile {

/// Both throw one InputError that lists every mistake, each with its file, line, cause and fix.
design::Sweep read_sweep(const std::filesystem::path& path,
                         const std::vector<std::string>& overrides);
design::Sweep parse_sweep(const std::string& bytes, const std::string& file_name,
                          const std::vector<std::string>& overrides);

/// A results file's design, with overrides of the parameters that only affect the summary. Throws
/// InputError for any other name.
design::Design with_summary_overrides(design::Design design,
                                      const std::vector<std::string>& overrides);

/// Gives a results file's sampled axes their scale, from the last of its sweeps that samples each.
void read_sampled_scales(const std::vector<design::SweepSource>& sources, design::Design& design);

/// A JSON Schema of sweep files, for editors.
std::string sweep_file_schema();

}  // namespace blinksweep::sweepfile
