#include "blinksweep/sweepfile/continuation.hpp"

#include <algorithm>
#include <optional>
#include <utility>

#include "blinksweep/design/misrounding.hpp"
#include "blinksweep/design/sampled_groups.hpp"
#include "blinksweep/support/errors.hpp"
#include "blinksweep/sweepfile/sweep_file.hpp"
#include "sweepfile/follow_order.hpp"
#include "sweepfile/resolve.hpp"
#include "sweepfile/sweep_settings.hpp"

namespace blinksweep::sweepfile {
namespace {

/// The order of a sample's ranges decides its points.
void order_sample_as_in(const design::Design& held, SweepSettings::Sample& sample) {
  std::vector<SweepSettings::Ranged> ordered;
  for (const design::Range& range : design::as_drawn_in(held, sample.resolved()).ranges) {
    ordered.push_back(
        *std::ranges::find(sample.of, range.parameter, &SweepSettings::Ranged::named));
    ordered.back().range = range;
  }
  sample.of = std::move(ordered);
}

}  // namespace

std::vector<design::Sample> read_samples(const std::vector<design::SweepSource>& sources) {
  std::vector<design::Sample> samples;
  for (const design::SweepSource& source : sources) {
    std::optional<SweepSettings::Sample> sample;
    try {
      Mistakes mistakes("", source.overrides);
      sample = read_stored_settings(source, mistakes).sample;
    } catch (const InputError&) {
      continue;  // a newer release wrote it; its results can still be read
    }
    if (sample && !sample->of.empty()) samples.push_back(sample->resolved());
  }
  return samples;
}

Continuation continuation(const design::SweepSource& source, const std::string& file_name,
                          design::Design held,
                          const std::vector<design::SweepSource>& held_sources) {
  Mistakes mistakes(file_name, source.overrides);
  SweepSettings settings = read_stored_settings(source, mistakes);
  if (settings.sample) {
    held.set_samples(read_samples(held_sources));
    order_sample_as_in(held, *settings.sample);
  }
  // The order of the axes decides that of new points.
  follow_order(held.axes, &design::Axis::parameter, settings.axes,
               &SweepSettings::GridAxis::parameter);
  design::Design wanted = resolve_design(settings, mistakes);
  mistakes.throw_if_any();

  wanted = design::with_misrounded_values_of(held, std::move(wanted));
  std::vector<std::string> differences = design::differences(held, wanted);
  if (differences.empty()) differences = design::sample_differences(held, wanted);
  return {std::move(wanted), std::move(differences)};
}

}  // namespace blinksweep::sweepfile
