#include <fmt/format.h>

#include <string>

#include "blinksweep/measures/measure_table.hpp"
#include "blinksweep/support/table.hpp"
#include "blinksweep/support/text.hpp"

namespace blinksweep::measures {

std::string measures_page() {
  TextTable stored{{"Dataset", "More dimensions", "Unit", "Content"}};
  for (const DatasetInfo& info : dataset_table()) {
    stored.push_back(
        {"`" + info.name + "`", join(info.dimensions(), ", "), info.unit, info.meaning});
  }
  TextTable summarised{{"Key", "In figures", "Unit", "Meaning"}};
  for (const MeasureInfo& info : measure_table()) {
    summarised.push_back({"`" + info.name + "`", info.label.symbol, info.unit, info.meaning});
  }
  return fmt::format(
      "# Datasets and measures\n\n"
      "`blinksweep params --measures` writes this page. [The model](model.md#measures) has the "
      "definitions.\n\n"
      "## In the results file\n\n"
      "Each is 32-bit floats, with the dimensions `point`, `realization` and those shown.\n\n{}\n"
      "## In the summary\n\n"
      "Each key NAME comes with `NAME_low` and `NAME_high`. Means are over the realizations, and "
      "over the paired\ntrials unless the row names others. The late trials are the last "
      "`measure.late_trials` paired ones.\n\n{}",
      markdown(stored), markdown(summarised));
}

}  // namespace blinksweep::measures
