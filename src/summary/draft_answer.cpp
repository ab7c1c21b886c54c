#include "summary/draft_answer.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <map>
#include <vector>

#include "blinksweep/support/text.hpp"
#include "summary/draft_comparison.hpp"
#include "summary/point_groups.hpp"

namespace blinksweep::summary {
namespace {

/// In the order of the answer.
enum class Kind { exact, draft, mixed };

Kind kind_of(results::DraftCount count) {
  return count.mixed() ? Kind::mixed : count.any() ? Kind::draft : Kind::exact;
}

const char* opening_of(Kind kind) {
  if (kind == Kind::mixed) return "Verdict from drafts and exact points together: ";
  return kind == Kind::draft ? "Draft verdict: " : "Exact verdict: ";
}

std::string draft_caveat(const design::Design& design, results::DraftCount count) {
  const std::string how = draft_axis(design) ? "Only draft.trials = 0 is exact."
                                             : "For exact results, run the sweep into a new file "
                                               "with --set draft.trials=0.";
  if (!count.mixed()) return "These results are drafts, and so approximate. " + how;
  return fmt::format(
      "The results at {} of {} points are drafts, and so approximate: those with draft.trials "
      "above 0. The others are exact.",
      count.drafts, count.points);
}

bool correlates_drafts_with_exact(const Summary& summary) {
  const auto mixed = [&](const PointGroup& group) { return drafts_in(summary, group).mixed(); };
  const auto correlates = [&](const Curve& curve) {
    return mixed(curve) && std::ranges::any_of(curve.correlation.estimates, [](const auto& named) {
             return !std::isnan(named.estimate.value);
           });
  };
  const auto has_mixed_r = [&](const PairResult& result) {
    return mixed(result) && result.finding() != Finding::undefined;
  };
  return std::ranges::any_of(summary.curves, correlates) ||
         std::ranges::any_of(summary.claim.along, has_mixed_r) ||
         std::ranges::any_of(summary.claim.across, has_mixed_r) ||
         std::ranges::any_of(summary.sensitivities, mixed);
}

}  // namespace

results::DraftCount drafts_in(const Summary& summary, const PointGroup& group) {
  results::DraftCount count;
  for (const std::size_t point : group.points) count.add(summary.points[point].draft);
  return count;
}

const char* draft_mark(const Summary& summary, const PointGroup& group) {
  const results::DraftCount count = drafts_in(summary, group);
  return count.mixed() ? " (drafts and exact)" : count.any() ? " (draft)" : "";
}

std::string answer_by_kind(
    const Summary& summary,
    const std::function<std::string(std::span<const PooledCurve>)>& answer_for) {
  if (std::ranges::none_of(summary.points, &PointSummary::draft))
    return answer_for(summary.claim.along);
  std::map<Kind, std::vector<PooledCurve>> by_kind;
  for (const PooledCurve& curve : summary.claim.along)
    by_kind[kind_of(drafts_in(summary, curve))].push_back(curve);
  std::vector<std::string> sentences = draft_comparisons(summary);
  for (const auto& [kind, curves] : by_kind)
    sentences.push_back(opening_of(kind) + answer_for(curves));
  return join(sentences, "\n");
}

void add_draft_warnings(Summary& summary) {
  const design::Design& design = summary.header.design;
  const results::DraftCount count = results::count_drafts(design);
  if (!count.any()) return;
  std::vector<std::string> caveats{draft_caveat(design, count)};
  if (correlates_drafts_with_exact(summary)) {
    summary.warnings.emplace_back(
        "a correlation runs over both drafts and exact points, so a draft's error can pass for an "
        "effect; to keep them apart, put draft.trials under 'axes' beside another axis");
    caveats.emplace_back("A correlation runs over both drafts and exact points.");
  }
  summary.caveats.insert(summary.caveats.begin(), caveats.begin(), caveats.end());
}

}  // namespace blinksweep::summary
