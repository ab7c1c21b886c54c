#pragma once

#include <initializer_list>

#include "blinksweep/measures/pair_sampler.hpp"
#include "blinksweep/results/results_file.hpp"
#include "blinksweep/summary/summary.hpp"
#include "blinksweep/sweepfile/exported_sweep.hpp"
#include "cli/command.hpp"

namespace blinksweep::cli {

inline constexpr const char* summary_overrides_help =
    "measure.late_trials=N takes the trained values over the last N trials, with no new simulation";

/// The file's design as `summary` and `plot` use it: with their --set options.
design::Design summary_design(const results::ResultsFile& file, const Arguments& arguments);

/// Throws InputError if any of these flags was given: they need a sweep's results.
void refuse_for_a_fit(const Arguments& arguments, std::initializer_list<const char*> flags);

/// Of --x and --y.
void declare_pair_options(options::options_description_easy_init& add);
measures::MeasurePair pair_from(const Arguments& arguments);

sweepfile::ExportedSweep exported_from(const results::ResultsFile& file);

/// With `Detail::with`, it has the exported sweep too.
summary::Summary summary_of(const results::ResultsFile& file, const Arguments& arguments,
                            summary::Detail detail);

}  // namespace blinksweep::cli
