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
  const auto table_of = [](Scope scope) {
    TextTable table{{"Key", "In figures", "Unit", "Meaning"}};
    for (const MeasureInfo& info : measure_table(scope))
      table.push_back({"`" + info.name + "`", info.label.symbol, info.unit, info.meaning});
    return markdown(table);
  };
  return fmt::format(
      "# Datasets and measures\n\n"
      "`blinksweep params --measures` writes this page. [The model](model.md#measures) has the "
      "definitions.\n\n"
      "## In the results file\n\n"
      "Each is 32-bit floats, with the dimensions `point`, `realization` and those shown.\n\n{}\n"
      "## In the summary\n\n"
      "Each key NAME comes with `NAME_low` and `NAME_high`, the ends of its "
      "[interval](intervals.md). Means are over the "
      "realizations, and over the\npaired trials unless the row names others. With a "
      "[protocol](protocols.md), those "
      "are the last phase that has a puff.\nThe late trials are the last `measure.late_trials` of "
      "them, and at most half.\n\n{}\n"
      "## For each phase\n\n"
      "A point's `phases` have these, with intervals, beside `name`, `first_trial` and `trials`. "
      "Trials count from the\nphase's first. A *response* is `measure.response_spikes` spikes of "
      "the nucleus anywhere in a trial's stage, even after\nthe puff. A *conditioned response* "
      "(CR) "
      "is a closure of the [eyelid](model.md#the-eyelid) before the puff's time, and is\nwhat "
      "experimenters count. The *criterion* is `measure.criterion_responses` of either within\n"
      "`measure.criterion_trials` successive trials.\n\n{}",
      markdown(stored), table_of(Scope::point), table_of(Scope::phase));
}

}  // namespace blinksweep::measures
