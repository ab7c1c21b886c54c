#include "blinksweep/sweepfile/continued_fit.hpp"

#include <functional>
#include <utility>

#include "sweepfile/follow_order.hpp"
#include "sweepfile/resolve.hpp"
#include "sweepfile/resolve_fit.hpp"
#include "sweepfile/sweep_settings.hpp"

namespace blinksweep::sweepfile {
namespace {

bool follow_all_orders(const SweepSettings& earlier, SweepSettings& settings) {
  using S = SweepSettings;
  bool moved = follow_order(earlier.axes, settings.axes, &S::GridAxis::parameter);
  moved |= follow_order(earlier.columns, settings.columns, std::identity());
  moved |= follow_order(earlier.derived, settings.derived, &S::Derived::named);
  if (earlier.sample && settings.sample)
    moved |= follow_order(earlier.sample->of, settings.sample->of, &S::Ranged::named);
  if (earlier.fit && settings.fit)
    moved |= follow_order(earlier.fit->vary, settings.fit->vary, &S::Ranged::named);
  return moved;
}

}  // namespace

ContinuedFit parse_continued_fit(const std::vector<design::SweepSource>& sources) {
  ContinuedFit continued{{sources.back(), {}}};
  SweepSettings settings;
  for (const design::SweepSource& source : sources) {
    Mistakes mistakes("line", source.overrides);
    const SweepSettings earlier =
        std::exchange(settings, read_settings(source.text, source.overrides, mistakes));
    mistakes.throw_if_any();
    continued.reordered = follow_all_orders(earlier, settings);
  }
  design::Sweep& sweep = continued.sweep;
  Mistakes mistakes("line", sweep.source.overrides);
  sweep.design = resolve_design(settings, mistakes);
  if (settings.fit) sweep.fit = resolve_plan(settings, *settings.fit, sweep.design, mistakes);
  mistakes.throw_if_any();
  return continued;
}

}  // namespace blinksweep::sweepfile
