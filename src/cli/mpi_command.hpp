#pragma once

#include <cstddef>
#include <functional>
#include <string>

#include "blinksweep/run/run.hpp"
#include "cli/command.hpp"

// What `run` and `fit` have in common: the commands that all ranks work on.
namespace blinksweep::cli {

void declare_mpi_options(options::options_description_easy_init& add);

/// The request, without its sweep.
run::RunRequest request_from(const Arguments& arguments);

/// What the first rank does once the work is over.
using Conclusion = std::function<ExitStatus()>;
using MpiWork = std::function<Conclusion(const engine::MpiWorld&, const run::RunRequest&)>;

/// Starts MPI, reads the sweep file, and shows the work's messages and progress.
ExitStatus with_mpi(const Arguments& arguments, run::RunRequest request, const MpiWork& work);

ExitStatus report_stop(const std::string& reason, std::size_t tasks_finished);

/// Tells the user how to plot the file.
void suggest_plot(const run::RunRequest& request);

}  // namespace blinksweep::cli
