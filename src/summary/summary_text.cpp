#include <fmt/format.h>

#include <cmath>
#include <span>
#include <string_view>
#include <utility>

#include "blinksweep/design/first_release.hpp"
#include "blinksweep/design/members.hpp"
#include "blinksweep/measures/measure_table.hpp"
#include "blinksweep/summary/summary.hpp"
#include "blinksweep/support/lookup.hpp"
#include "blinksweep/support/table.hpp"
#include "blinksweep/support/text.hpp"
#include "summary/claim.hpp"
#include "summary/draft_answer.hpp"
#include "summary/phase_text.hpp"
#include "summary/point_groups.hpp"
#include "summary/sensitivity.hpp"
#include "summary/variety_curves.hpp"
#include "summary/verdict.hpp"

namespace blinksweep::summary {
namespace {

using measures::Estimate;
using measures::estimate_named;
using measures::Estimates;
using measures::split_after;

std::string shown(double value, int digits = 3) {
  return std::isnan(value) ? "-" : rounded_text(value, digits);
}

std::string correlation_line(const Summary& summary, const Curve& curve) {
  const design::Design& design = summary.header.design;
  std::string line = "V against L_e*";
  if (!curve.along.empty()) line += " along " + curve.along;
  if (!curve.fixed.empty()) line += ", " + design::settings_label(fixed_settings(design, curve));
  line += draft_mark(summary, curve);
  const auto& estimates = curve.correlation.estimates;
  const auto of = [&](const std::string& name) {
    return with_interval(estimate_named(estimates, name));
  };
  const auto defined = [&](const char* name) {
    return !std::isnan(estimate_named(estimates, name).value);
  };
  if (defined("r") && has_too_few_varieties(summary, curve))
    return line + ": V takes only two values, so r means nothing\n";
  const char* remark =
      curve.correlation.unbounded_points > 0 ? "; no meaningful intervals, as V is unbounded" : "";
  line += defined("r") ? fmt::format(": r = {}, Spearman {}{}\n", of("r"), of("spearman"), remark)
                       : ": r is undefined\n";
  if (!defined("r_matching_sd")) return line;

  TextTable table{{"  against L_e*", "r", "with the granule rate held constant"}};
  for (const auto& [words, name] : {std::pair("  V", "r"), std::pair("  sd M", "r_matching_sd"),
                                    std::pair("  contrast", "r_time_contrast")}) {
    table.push_back({words, of(name), of(std::string("partial_") + name)});
  }
  return line + aligned(table);
}

}  // namespace

std::string with_interval(const Estimate& estimate, int digits, std::string_view measure) {
  std::string value = shown(estimate.value, digits);
  if (std::isnan(estimate.low)) return value;
  if (std::isinf(estimate.low)) return value + " [unbounded]";
  const char* open = measures::may_never_happen(measure) ? "or never" : "unbounded";
  return fmt::format("{} [{}, {}]", value, shown(estimate.low, digits),
                     std::isinf(estimate.high) ? open : shown(estimate.high, digits));
}

std::string as_csv_text(const std::string& name) {
  // Of the signs that start a formula, a name can only hold this one.
  return name.starts_with('-') ? '\'' + name : name;
}

std::string summary_table(const Summary& summary) {
  const design::Design& design = summary.header.design;
  TextTable table{{"point"}};
  for (const auto& setting : design.brief_settings(0)) table[0].push_back(setting.first.name());
  table[0].insert(table[0].end(), {"n", "V", "mean M", "sd M", "contrast", "T_d*", "S* (Hz)",
                                   "L_e* (Hz)", "naive L_e"});
  // The claim's measures come last, unless they have a column already.
  std::vector<std::string> more;
  for (const std::string& name : {summary.claim.pair.x, summary.claim.pair.y}) {
    const std::vector<std::string> usual{"variety",       "matching_mean",   "matching_sd",
                                         "time_contrast", "timing",          "strength",
                                         "efficiency",    "naive_efficiency"};
    if (!contains(usual, name)) add_if_new(more, name);
  }
  for (const std::string& name : more) table[0].push_back(symbol_of(name));
  for (std::size_t point = 0; point < design.points(); ++point) {
    const auto& estimates = summary.points[point].estimates;
    auto& row = table.emplace_back(1, std::to_string(point));
    for (const auto& [key, value] : design.brief_settings(point)) row.push_back(key.brief(value));
    row.push_back(std::to_string(summary.points[point].realizations));
    row.push_back(with_interval(estimate_named(estimates, "variety")));
    for (const char* name :
         {"matching_mean", "matching_sd", "time_contrast", "timing", "strength"}) {
      row.push_back(shown(estimate_named(estimates, name).value));
    }
    row.push_back(with_interval(estimate_named(estimates, "efficiency")));
    row.push_back(shown(estimate_named(estimates, "naive_efficiency").value));
    for (const std::string& name : more)
      row.push_back(with_interval(estimate_named(estimates, name), 3, name));
  }

  std::vector<std::string> verdict{summary.answer};
  verdict.insert(verdict.end(), summary.caveats.begin(), summary.caveats.end());
  std::string text = fmt::format(
      "{}\n\npreset {}, seed {}, {} of {} done; brackets are 95% intervals\n\n{}"
      "patterns that are unrelated to the puff give an sd M of {}\n\n",
      join(verdict, "\n"), design.preset->name, design.seed, summary.done,
      counted(design.tasks(), "task"), aligned(table),
      shown(measures::unrelated_matching_sd(design.base)));
  text += phase_text(summary);
  text += claim_text(summary);
  if (design::count_members(design) == 1) {
    for (const Curve& curve : summary.curves) text += correlation_line(summary, curve);
  }
  return text + sensitivity_text(summary);
}

/// One header and one row a point, so that it opens as it is. Each row repeats its curve's r.
std::string summary_csv(const Summary& summary) {
  const design::Design& design = summary.header.design;
  TextTable rows(design.points() + 1);
  for (const Curve& curve : summary.curves) {
    for (const std::size_t point : curve.points) {
      const PointSummary& result = summary.points[point];
      const auto put = [&](const std::string& name, const std::string& text) {
        if (point == 0) rows[0].push_back(name);
        rows[point + 1].push_back(text);
      };
      const auto put_all = [&](Estimates estimates, const std::string& prefix = "") {
        const auto cell = [](double value) {
          return std::isfinite(value) ? exact_text(value) : "";
        };
        for (const auto& [name, estimate] : estimates) {
          put(prefix + name, cell(estimate.value));
          put(prefix + name + "_low", cell(estimate.low));
          put(prefix + name + "_high", cell(estimate.high));
        }
      };
      put("point", std::to_string(point));
      for (const auto& [key, value] : design.settings(point)) put(key.name(), key.text(value));
      put("realizations", std::to_string(result.realizations));
      // Columns keep their places, so they stand in the order in which they were added.
      const auto [first, later] =
          split_after(result.estimates, design::first_release::last_measure);
      const auto [second, rest] = split_after(later, "us_spikes");
      const auto [third, latest] = split_after(rest, "late_mf_cn_weight");
      const auto [plain, partial] = split_after(curve.correlation.estimates, "r_time_contrast");
      put_all(first);
      put("saturated", !result.saturated ? "" : *result.saturated ? "TRUE" : "FALSE");
      put("silent_clusters", std::to_string(result.silent_clusters));
      for (const Estimates more : {plain, second, partial, third}) put_all(more);
      const auto phases = std::span(result.phases).first(design.base.protocol.size());
      for (const measures::PhaseEstimates& phase : phases)
        put_all(split_after(phase.estimates, "late_cn_rate").first, as_csv_text(phase.name) + '.');
      put("draft", result.draft ? "TRUE" : "FALSE");
      put_all(latest);
      for (const measures::PhaseEstimates& phase : phases)
        put_all(split_after(phase.estimates, "late_cn_rate").second, as_csv_text(phase.name) + '.');
    }
  }
  std::string text;
  for (const auto& row : rows) text += join(row, ",") + '\n';
  return text;
}

}  // namespace blinksweep::summary
