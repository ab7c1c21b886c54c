#include "blinksweep/sweepfile/continued_fit.hpp"

#include <functional>
#include <utility>

#include "blinksweep/support/lookup.hpp"
#include "sweepfile/follow_order.hpp"
#include "sweepfile/resolve.hpp"
#include "sweepfile/resolve_fit.hpp"
#include "sweepfile/sweep_settings.hpp"

namespace blinksweep::sweepfile {
namespace {

bool follow_all_orders(const SweepSettings& earlier, SweepSettings& settings) {
  using S = SweepSettings;
  bool moved = follow_order(earlier.axes, settings.axes, &S::GridAxis::parameter);
  moved |= follow_order(earlier.points.columns, settings.points.columns, std::identity());
  moved |= follow_order(earlier.members.columns, settings.members.columns, std::identity());
  moved |= follow_order(earlier.derived, settings.derived, &S::Derived::named);
  if (earlier.sample && settings.sample)
    moved |= follow_order(earlier.sample->of, settings.sample->of, &S::Ranged::named);
  if (!earlier.fit || !settings.fit) return moved;
  for (S::Stage& stage : settings.fit->stages) {
    if (const S::Stage* same = find_named(earlier.fit->stages, stage.name))
      moved |= follow_order(same->vary, stage.vary, &S::Ranged::named);
  }
  return moved;
}

std::size_t members_in(const SweepSettings& settings) {
  if (!settings.members.rows.empty()) return settings.members.rows.size();
  return settings.fit && settings.fit->members
             ? static_cast<std::size_t>(settings.fit->members->number)
             : 1;
}

}  // namespace

ContinuedFit parse_continued_fit(const std::vector<design::SweepSource>& sources) {
  ContinuedFit continued{{sources.back(), {}}};
  SweepSettings settings;
  std::vector<double> shares;
  for (const design::SweepSource& source : sources) {
    Mistakes mistakes("line", source.overrides);
    const SweepSettings earlier = std::exchange(settings, read_stored_settings(source, mistakes));
    mistakes.throw_if_any();
    continued.reordered = follow_all_orders(earlier, settings);
    shares = design::spread_shares(members_in(settings), std::move(shares));
  }
  design::Sweep& sweep = continued.sweep;
  Mistakes mistakes("line", sweep.source.overrides);
  sweep.design = resolve_design(settings, mistakes);
  if (settings.fit) sweep.fit = resolve_plan(settings, *settings.fit, sweep.design, mistakes);
  mistakes.throw_if_any();
  if (sweep.fit && sweep.fit->spreads_a_target() && shares != sweep.fit->member_shares) {
    sweep.fit->member_shares = shares;
    continued.keeps_levels = true;
  }
  return continued;
}

}  // namespace blinksweep::sweepfile
