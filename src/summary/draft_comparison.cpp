#include "summary/draft_comparison.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <array>
#include <cmath>
#include <map>
#include <optional>

#include "blinksweep/measures/measure_table.hpp"
#include "blinksweep/support/text.hpp"
#include "summary/point_groups.hpp"

namespace blinksweep::summary {
namespace {

constexpr std::array compared_measures{"efficiency", "timing", "strength", "response_centre",
                                       "late_pc_rate"};

struct DraftPair {
  const PointSummary* draft;
  const PointSummary* exact;
};

/// By the draft's draft.trials.
std::map<double, std::vector<DraftPair>> draft_pairs(const Summary& summary, std::size_t axis) {
  const design::Design& design = summary.header.design;
  std::map<double, std::vector<DraftPair>> pairs;
  for (PointGroup& group : groups_along(design, {axis})) {
    std::erase_if(group.points,
                  [&](std::size_t point) { return summary.points[point].realizations == 0; });
    const auto is_draft = [&](std::size_t point) { return summary.points[point].draft; };
    const auto exact = std::ranges::find_if_not(group.points, is_draft);
    if (exact == group.points.end()) continue;
    for (const std::size_t point : group.points) {
      if (is_draft(point))
        pairs[design.rows[point][axis]].push_back(
            {&summary.points[point], &summary.points[*exact]});
    }
  }
  return pairs;
}

/// "0.8 Hz in L_e*". Empty if no pair has the measure on both sides.
std::optional<std::string> largest_difference(const std::vector<DraftPair>& pairs,
                                              const char* name) {
  double largest = measures::undefined;
  for (const auto& [draft, exact] : pairs) {
    largest = std::fmax(largest, std::abs(measures::estimate_named(draft->estimates, name).value -
                                          measures::estimate_named(exact->estimates, name).value));
  }
  if (std::isnan(largest)) return std::nullopt;
  const auto& table = measures::measure_table();
  const measures::MeasureInfo& measure = table[measures::row_named(table, name)];
  return fmt::format("{}{}{} in {}{}", rounded_text(largest, 2), measure.unit.empty() ? "" : " ",
                     measure.unit, measure.label.words.empty() ? "the " : "", measure.label.symbol);
}

/// Whether the differences are more than the noise of these realizations.
std::string noise_words(const std::vector<DraftPair>& pairs) {
  std::size_t judged = 0;
  std::size_t apart = 0;
  std::size_t one_sided = 0;
  for (const auto& [draft, exact] : pairs) {
    bool has_intervals = false;
    bool disjoint = false;
    bool lacking = false;
    for (const char* name : compared_measures) {
      const measures::Estimate& a = measures::estimate_named(draft->estimates, name);
      const measures::Estimate& b = measures::estimate_named(exact->estimates, name);
      has_intervals |= !std::isnan(a.low) && !std::isnan(b.low);
      disjoint |= a.low > b.high || b.low > a.high;
      lacking |= std::isnan(a.value) != std::isnan(b.value);
    }
    judged += has_intervals ? 1 : 0;
    apart += disjoint ? 1 : 0;
    one_sided += lacking ? 1 : 0;
  }
  std::string words;
  if (apart > 0) {
    words = fmt::format(" In {} of {}, the 95% intervals of one of these do not overlap.", apart,
                        counted(judged, "pair"));
  } else if (judged > 0) {
    words = " Their 95% intervals all overlap.";
  }
  if (one_sided > 0)
    words += fmt::format(" In {}, only one of the two responds.", counted(one_sided, "pair"));
  return words;
}

}  // namespace

std::vector<std::string> draft_comparisons(const Summary& summary) {
  const std::optional<std::size_t> axis = draft_axis(summary.header.design);
  if (!axis) return {};
  std::vector<std::string> texts;
  for (const auto& [trials, pairs] : draft_pairs(summary, *axis)) {
    std::vector<std::string> differences;
    for (const char* name : compared_measures) {
      if (const auto difference = largest_difference(pairs, name))
        differences.push_back(*difference);
    }
    texts.push_back(fmt::format(
        "With draft.trials = {}, draft and exact differ by at most {}, over {} of points.{}",
        trials, in_words(differences, "and"), counted(pairs.size(), "pair"), noise_words(pairs)));
  }
  return texts;
}

}  // namespace blinksweep::summary
