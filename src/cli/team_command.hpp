#pragma once

#include <cstddef>
#include <functional>
#include <string>

#include "blinksweep/run/run.hpp"
#include "cli/command.hpp"

// What `run` and `fit` have in common: the commands that all ranks work on.
namespace blinksweep::cli {

void declare_team_options(options::options_description_easy_init& add);

/// The request, without its sweep.
run::RunRequest request_from(const Arguments& arguments);

/// What the first rank does once the work is over.
using Conclusion = std::function<ExitStatus()>;
using TeamWork = std::function<Conclusion(const engine::Team&, const run::RunRequest&)>;

/// Starts the team, reads the sweep file, and shows the work's messages and progress.
ExitStatus with_team(const Arguments& arguments, run::RunRequest request, const TeamWork& work);

ExitStatus report_stop(const std::string& reason, std::size_t tasks_finished);

/// Tells the user how to plot the file.
void suggest_plot(const run::RunRequest& request);

}  // namespace blinksweep::cli
