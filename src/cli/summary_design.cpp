#include "cli/summary_design.hpp"

#include <fmt/format.h>

#include <string>
#include <utility>
#include <vector>

#include "blinksweep/design/misrounding.hpp"
#include "blinksweep/measures/response.hpp"
#include "blinksweep/model/version.hpp"
#include "blinksweep/support/errors.hpp"
#include "blinksweep/support/lookup.hpp"
#include "blinksweep/support/suggestion.hpp"
#include "blinksweep/support/text.hpp"
#include "blinksweep/sweepfile/sweep_file.hpp"
#include "cli/console.hpp"

namespace blinksweep::cli {

design::Design summary_design(const results::ResultsFile& file, const Arguments& arguments) {
  design::Design design = sweepfile::with_summary_overrides(file.design(), arguments.overrides());
  design.set_samples(sweepfile::read_samples(file.header().sources));
  if (const std::string text = design::misrounding_warning(file.design()); !text.empty())
    warn(text);
  const bool sets_late =
      sweepfile::overrides_parameter(arguments.overrides(), "measure.late_trials");
  for (std::size_t point = 0; sets_late && point < design.points(); ++point) {
    const model::Protocol protocol(design.parameters(point));
    const model::Phase& paired = protocol.last_paired();
    const int taken = measures::late_trials(paired).count;
    if (taken == paired.values.measure.late_trials) continue;
    warn(fmt::format("measure.late_trials takes at most half of the paired trials: {} of {} at {}",
                     taken, paired.trials.count, design.point_label(point)));
    break;
  }
  return design;
}

void refuse_for_a_fit(const Arguments& arguments, std::initializer_list<const char*> flags) {
  for (const char* flag : flags) {
    if (!arguments.has(flag)) continue;
    throw InputError(fmt::format(
        "--{} needs a sweep's results, and {} holds a fit; save its answer with 'fit --write', and "
        "run that",
        flag, arguments.operands[0]));
  }
}

void declare_pair_options(options::options_description_easy_init& add) {
  add("x", text_value("MEASURE"), "what the verdict takes as the cause; by default variety_angle");
  add("y", text_value("MEASURE"), "and as the effect; by default efficiency");
}

measures::MeasurePair pair_from(const Arguments& arguments) {
  std::vector<std::string> names;
  for (const measures::MeasureInfo& measure : measures::measure_table())
    names.push_back(measure.name);
  measures::MeasurePair pair;
  for (const auto& [flag, measure] : {std::pair("x", &pair.x), std::pair("y", &pair.y)}) {
    if (!arguments.has(flag)) continue;
    *measure = lower_case(arguments.text(flag));
    if (contains(names, *measure)) continue;
    const bool of_phase = find_named(measure_table(measures::Scope::phase), *measure) != nullptr;
    const std::string fix = of_phase ? ", but of a phase" : suggestion(*measure, names);
    throw InputError(
        fmt::format("--{} '{}' is no measure of a point{}", flag, arguments.text(flag),
                    fix.empty() ? "; 'blinksweep params --measures' lists them" : fix));
  }
  if (pair.x == pair.y)
    throw InputError(fmt::format("--x and --y are both {}; give two different measures", pair.x));
  return pair;
}

sweepfile::ExportedSweep exported_from(const results::ResultsFile& file) {
  const results::Header& header = file.header();
  design::Design design = header.design;
  design.set_samples(sweepfile::read_samples(header.sources));
  sweepfile::ExportedSweep sweep = sweepfile::export_sweep(design);
  if (header.shard.count > 1) {
    sweep.warnings.push_back(fmt::format(
        "this is the whole sweep; for the file's own part, run it with --shard {}/{} --shard-by {}",
        header.shard.index, header.shard.count, header.shard.unit_name()));
  }
  if (header.model_version != model::model_version) {
    sweep.warnings.push_back(
        fmt::format("the results have model_version {}, so only blinksweep {} gives them again",
                    header.model_version, header.version));
  }
  return sweep;
}

summary::Summary summary_of(const results::ResultsFile& file, const Arguments& arguments,
                            summary::Detail detail) {
  summary::Summary summary =
      summary::summarise(file, summary_design(file, arguments), detail, pair_from(arguments));
  if (detail == summary::Detail::with) {
    sweepfile::ExportedSweep sweep = exported_from(file);
    summary.exported_sweep = std::move(sweep.text);
    summary.export_warnings = std::move(sweep.warnings);
  }
  return summary;
}

}  // namespace blinksweep::cli
