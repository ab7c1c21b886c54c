#include "summary/summary_warnings.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <functional>
#include <map>

#include "blinksweep/design/agreement.hpp"
#include "blinksweep/design/members.hpp"
#include "blinksweep/measures/measure_table.hpp"
#include "blinksweep/support/text.hpp"
#include "summary/point_groups.hpp"
#include "summary/verdict.hpp"

namespace blinksweep::summary {
namespace {

using measures::Estimate;

constexpr std::size_t most_points_named = 4;

const Estimate& of(const PointSummary& point, const char* name) {
  return measures::estimate_named(point.estimates, name);
}

bool lacks(const PointSummary& point, const char* name) {
  return point.realizations > 0 && std::isnan(of(point, name).value);
}

bool a_phase_lacks(const PointSummary& point, const char* name) {
  return point.realizations > 0 && std::ranges::any_of(point.phases, [&](const auto& phase) {
           return std::isnan(measures::estimate_named(phase.estimates, name).value);
         });
}

std::string name_points(const design::Design& design, const std::vector<std::size_t>& points) {
  if (points.size() == design.points() && points.size() > 1) return "every point";
  std::vector<std::string> names;
  if (points.size() <= most_points_named) {
    for (const std::size_t point : points) names.push_back(design.point_label(point));
    return join(names, ", ");
  }
  constexpr std::size_t most_numbers = 20;
  for (std::size_t i = 0; i < std::min(points.size(), most_numbers); ++i)
    names.push_back(std::to_string(points[i]));
  return fmt::format("{} points ({}{}", points.size(), join(names, ", "),
                     points.size() > most_numbers ? ", ...)" : ")");
}

/// Whether a warning is a caveat to any answer, or only to one about V itself.
enum class BearsOn { nothing, variety, any_answer };

struct PointWarning {
  std::function<bool(const PointSummary&)> applies;
  const char* text;
  BearsOn bears_on = BearsOn::nothing;
};

const std::vector<PointWarning>& point_warnings() {
  using enum BearsOn;
  using P = const PointSummary&;
  static const std::vector<PointWarning> warnings{
      {[](P p) { return p.realizations == 0; }, "no realization is done, so nothing is defined"},
      {[](P p) { return p.realizations == 1; }, "one realization gives no intervals", any_answer},
      {[](P p) { return p.realizations > 1 && p.realizations < measures::fewest_for_intervals; },
       "fewer than 4 realizations are done, and intervals from so few are only a rough guide",
       any_answer},
      {[](P p) { return lacks(p, "matching_mean"); },
       "no cluster has a matching index (the granule cells are silent), so V is undefined"},
      {[](P p) { return p.silent_clusters > 0 && !lacks(p, "matching_mean"); },
       "some clusters are silent in the first trial, and are left out of V"},
      {[](P p) { return of(p, "matching_mean").low <= 0 && of(p, "matching_mean").high >= 0; },
       "the interval of the mean matching index includes zero, so that of V is unbounded", variety},
      {[](P p) { return of(p, "matching_mean").value < 0; },
       "the mean matching index is negative, and so is V: a larger V is not more variety there",
       variety},
      {[](P p) { return lacks(p, "time_contrast"); },
       "time_contrast and R are undefined: they need two trials in which granule cells fire"},
      {[](P p) { return lacks(p, "timing"); },
       "the nucleus rate is flat or silent in the last trials, so T_d is undefined and L_e* is 0"},
      {[](P p) {
         return p.realizations > 1 && !lacks(p, "timing") && std::isnan(of(p, "timing").low);
       },
       "only one realization responds in the last trials, so T_d has no interval"},
      {[](P p) { return lacks(p, "response_trial") && !lacks(p, "timing"); },
       "the nucleus fires in fewer than half of the realizations, so response_trial is undefined"},
      {[](P p) { return std::abs(of(p, "naive_efficiency").value) > 0; },
       "the nucleus fires before any training, so compare L_e* with naive_efficiency", any_answer},
      {[](P p) { return of(p, "cn_rate_break").value >= 1; },
       "the nucleus fires at rest, and response_share counts such spikes too; cr_share does not, "
       "if eyelid.gain is above 0"},
      {[](P p) { return of(p, "cr_amplitude").value > 0.95; },
       "the eyelid is almost fully closed at the puff, so cr_amplitude cannot show a stronger "
       "response; lower eyelid.gain"},
      {[](P p) { return p.saturated == false; },
       "learning has not saturated: L_e was still changing in the last trials", any_answer},
      {[](P p) { return lacks(p, "learning_progress"); },
       "no puff reached the olive in the last trials, so learning_progress is undefined"},
      {[](P p) { return lacks(p, "group_ratio") && !lacks(p, "matching_mean"); },
       "no cluster is ill-matched, so group_ratio is undefined"},
      {[](P p) { return lacks(p, "residual_response") && !lacks(p, "extinguished_cn_rate"); },
       "there was no response to extinguish, so residual_response is undefined"},
      {[](P p) { return !p.has_eyelid && a_phase_lacks(p, "trials_to_criterion"); },
       "a phase does not meet the criterion in half of the realizations, so its "
       "trials_to_criterion is undefined"},
      {[](P p) { return !p.has_eyelid && a_phase_lacks(p, "onset_latency"); },
       "a phase has no response in its last trials, so its onset, peak and width are undefined"},
      {[](P p) { return p.has_additive_rule && of(p, "io_rate_break").value == 0; },
       "the olive is silent at rest, so nothing balances the additive rule's potentiation; raise "
       "us.background_rate"},
  };
  return warnings;
}

std::vector<std::string> curve_warnings(const Summary& summary, const PooledCurve& curve) {
  if (curve.finding() == Finding::undefined) {
    if (curve.along.empty() && curve.members > 1) return {};  // its members are what is compared
    return {"r is undefined: " + why_undefined(summary, curve)};
  }
  std::vector<std::string> warnings;
  if (std::ranges::any_of(curve.points, [&](std::size_t point) {
        return summary.points[point].realizations > curve.realizations;
      })) {
    warnings.push_back(fmt::format("r uses only the {} done at every point",
                                   counted(curve.realizations, "realization")));
  }
  if (curve.points.size() == measures::fewest_correlated_points * curve.members)
    warnings.emplace_back("the partial correlations are undefined: they need four points");
  std::vector<std::string> without_r;
  for (const PairResult& member : curve.by_member) {
    if (member.finding() != Finding::undefined) continue;
    without_r.push_back(
        std::to_string(design::member_of(summary.header.design, member.points.front())));
  }
  if (!without_r.empty()) {
    warnings.push_back(fmt::format("the pooled r leaves out {} with no r of their own: {}",
                                   counted(without_r.size(), "member"), join(without_r, ", ")));
  }
  return warnings;
}

void add_curve_warnings(const Summary& summary, std::vector<std::string>& warnings) {
  std::map<std::string, std::vector<std::string>> curves_by_warning;
  const std::vector<PooledCurve>& all = summary.claim.along;
  for (const PooledCurve& curve : all) {
    for (const std::string& warning : curve_warnings(summary, curve)) {
      curves_by_warning[warning].push_back(
          design::settings_label(fixed_settings(summary.header.design, curve)));
    }
  }
  for (const auto& [warning, curves] : curves_by_warning) {
    if (curves.size() == all.size()) {
      warnings.push_back(warning);
    } else if (curves.size() <= most_points_named) {
      warnings.push_back(fmt::format("at {}: {}", join(curves, " and at "), warning));
    } else {
      warnings.push_back(fmt::format("on {} of {} curves: {}", curves.size(), all.size(), warning));
    }
  }
}

/// The most over the least that a Purkinje cell hears along a curve, or 1 if p_c is constant.
double drive_range(const Summary& summary, const Curve& curve) {
  const design::Design& design = summary.header.design;
  const double first_p_c = design.parameters(curve.points.front()).p_c;
  bool p_c_varies = false;
  double least = measures::undefined;
  double most = measures::undefined;
  for (const std::size_t point : curve.points) {
    const model::Parameters parameters =
        model::Protocol(design.parameters(point)).last_paired().values;
    const double drive = of(summary.points[point], "gr_rate_trial").value * parameters.gr_pc.weight;
    least = std::fmin(least, drive);
    most = std::fmax(most, drive);
    p_c_varies |= parameters.p_c != first_p_c;
  }
  return p_c_varies && curve.along != "sample" ? most / least : 1;
}

void add_drive_warning(Summary& summary) {
  double widest = 1;
  for (const Curve& curve : summary.curves) widest = std::fmax(widest, drive_range(summary, curve));
  if (widest <= 2) return;
  const std::string text = fmt::format(
      "granule rate times gr_pc.weight varies {} along p_c, so L_e* may follow the drive and not "
      "the variety; docs/fitting.md has two controls, equal drive and equal rate",
      std::isinf(widest) ? "from zero up" : rounded_text(widest, 3) + "-fold");
  summary.warnings.push_back("the " + text);
  summary.caveats.push_back("The " + text + ".");
}

void add_recording_warnings(Summary& summary) {
  for (const measures::DatasetInfo& dataset : measures::dataset_table()) {
    // The eyelid is as old as its parameters, so only the points that have none lack it.
    if (dataset.extent == measures::Extent::by_trial_and_eyelid_time) continue;
    const std::size_t recorded = summary.recorded(dataset.name);
    if (recorded == summary.done) continue;
    summary.warnings.push_back(
        recorded == 0
            ? fmt::format("{} is not recorded: the tasks are older than that dataset", dataset.name)
            : fmt::format("{} is recorded for {} of the {} finished tasks, and summarised over "
                          "those: the others are older than that dataset",
                          dataset.name, recorded, summary.done));
  }
}

}  // namespace

void add_warnings(Summary& summary) {
  const design::Design& design = summary.header.design;
  std::vector<std::string>& warnings = summary.warnings;
  if (summary.done < design.tasks()) {
    const std::size_t missing = design.tasks() - summary.done;
    summary.caveats.push_back(
        fmt::format("The sweep is unfinished: {} of {} missing, {} of them failed.", missing,
                    counted(design.tasks(), "task"), summary.failed));
    const design::Shard shard = summary.header.shard;
    warnings.push_back(fmt::format(
        "the file is unfinished: {} of {} tasks are missing ({} pending, {} failed){}", missing,
        design.tasks(), missing - summary.failed - summary.damaged, summary.failed,
        shard.count > 1
            ? fmt::format("; it is shard {}/{}, so merge first", shard.index, shard.count)
            : ""));
  }
  if (summary.damaged > 0) {
    warnings.push_back(
        fmt::format("{} (wrong checksum) left out; the same run command makes them anew",
                    counted(summary.damaged, "damaged record")));
  }
  if (const auto twins = design::twin_points(design); !twins.empty()) {
    warnings.push_back(fmt::format(
        "at {}: points agree to 12 digits, so r counts one point more than once; run the sweep "
        "into a new file to have each once",
        name_points(design, twins)));
    summary.caveats.emplace_back("Some points agree to 12 digits, and r counts each of them.");
  }

  const measures::MeasurePair& pair = summary.claim.pair;
  const bool claims_of_variety = pair.x == "variety" || pair.y == "variety";
  for (const PointWarning& warning : point_warnings()) {
    std::vector<std::size_t> points;
    for (std::size_t point = 0; point < summary.points.size(); ++point) {
      if (warning.applies(summary.points[point])) points.push_back(point);
    }
    if (points.empty()) continue;
    warnings.push_back(fmt::format("at {}: {}", name_points(design, points), warning.text));
    if (warning.bears_on == BearsOn::nothing ||
        (warning.bears_on == BearsOn::variety && !claims_of_variety))
      continue;
    summary.caveats.push_back(fmt::format("At {} of {}, {}.", points.size(),
                                          counted(design.points(), "point"), warning.text));
  }
  add_drive_warning(summary);
  add_curve_warnings(summary, warnings);
  add_recording_warnings(summary);
}

}  // namespace blinksweep::summary
