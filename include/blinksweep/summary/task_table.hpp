#pragma once

#include <string>
#include <vector>

#include "blinksweep/design/design.hpp"
#include "blinksweep/results/results_file.hpp"

namespace blinksweep::summary {

struct TaskTable {
  std::string text;
  std::vector<std::string> warnings;
};

/// A row for each task, with its own measures. `format` is table, csv or json. `design` is the
/// file's, with any parameter changed that only affects the summary.
TaskTable task_table(const results::ResultsFile& file, const design::Design& design,
                     const std::string& format);

}  // namespace blinksweep::summary
