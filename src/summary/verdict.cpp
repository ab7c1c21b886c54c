#include "summary/verdict.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <array>
#include <cmath>
#include <map>
#include <vector>

#include "blinksweep/measures/measure_table.hpp"
#include "blinksweep/support/text.hpp"

namespace blinksweep::summary {
namespace {

using measures::MeasurePair;

const measures::MeasureInfo::Label& label_of(const std::string& measure) {
  return measures::measure_table()[measures::row_named(measures::measure_table(), measure)].label;
}

/// "granule variety", or "timing T_d*".
std::string measure_words(const std::string& measure) {
  if (measure == MeasurePair().x) return "granule variety";
  if (measure == MeasurePair().y) return "learning efficiency";
  const auto& [symbol, words] = label_of(measure);
  return words.empty() ? "the " + symbol : words + ' ' + symbol;
}

std::string claim_words(const MeasurePair& pair) {
  if (pair == MeasurePair()) return "more varied granule firing makes learning more efficient";
  return fmt::format("{} rises with {} along p_c", measure_words(pair.y), measure_words(pair.x));
}

/// "learning efficiency falls with granule variety", or that one cannot tell.
std::string trend_words(const MeasurePair& pair, Finding finding) {
  const std::string x = measure_words(pair.x);
  const std::string y = measure_words(pair.y);
  if (finding == Finding::undefined)
    return fmt::format("the correlation between {} and {} is undefined", x, y);
  if (finding == Finding::cannot_tell)
    return fmt::format("this sweep cannot tell whether {} rises or falls with {}", y, x);
  return fmt::format("{} {} with {}", y, finding_name(finding, ""), x);
}

std::string finding_words(const MeasurePair& pair, const PooledCurve& curve) {
  const Finding finding = curve.finding();
  if (finding == Finding::undefined) return trend_words(pair, finding);
  if (!tests_the_claim(curve.along))
    return trend_words(pair, finding) + " along " + along_words(curve.along);
  if (finding == Finding::cannot_tell) return "this sweep cannot tell whether " + claim_words(pair);
  return fmt::format("this sweep {} the claim that {}", finding_name(finding, curve.along),
                     claim_words(pair));
}

/// For a result that has an r.
std::string interval_words(const PairResult& result) {
  const measures::Estimate& r = result.correlation.r;
  if (result.unbounded_points > 0) {
    return fmt::format(
        "r = {:.3g}, but it has no meaningful interval, because a measure is unbounded at {} of {}",
        r.value, result.unbounded_points, counted(result.points.size(), "point"));
  }
  if (std::isnan(r.low)) return fmt::format("r = {:.3g}, but it has no interval", r.value);
  const Finding finding = result.finding();
  return fmt::format("r = {:.3g}, and its 95% interval [{:.3g}, {:.3g}] {} zero", r.value, r.low,
                     r.high,
                     finding == Finding::rises   ? "lies above"
                     : finding == Finding::falls ? "lies below"
                                                 : "includes");
}

std::string reason_words(const Summary& summary, const PooledCurve& curve) {
  if (curve.finding() == Finding::undefined) return why_undefined(summary, curve);
  if (curve.members == 1) return interval_words(curve);
  const std::size_t left_out = curve.members - curve.correlation.members;
  return fmt::format("over {}{}, the pooled {}", counted(curve.correlation.members, "member"),
                     left_out == 0 ? "" : fmt::format(" (and {} with no r)", left_out),
                     interval_words(curve));
}

using Tally = std::map<std::string, std::size_t>;

std::string tally_words(const Tally& tally) {
  std::vector<std::string> counts;
  for (const auto& [name, count] : tally) counts.push_back(fmt::format("{}: {}", name, count));
  return join(counts, "; ");
}

}  // namespace

std::string along_words(const std::string& along) {
  if (along == "sample") return "the sampled points";
  return along == "points" ? "the listed points" : along;
}

std::string symbol_of(const std::string& measure) { return label_of(measure).symbol; }

const char* finding_name(Finding finding, const std::string& along) {
  constexpr std::array on_the_claim{"supports", "contradicts", "cannot tell", "undefined"};
  constexpr std::array plain{"rises", "falls", "cannot tell", "undefined"};
  return (tests_the_claim(along) ? on_the_claim : plain).at(static_cast<std::size_t>(finding));
}

std::string why_undefined(const Summary& summary, const PooledCurve& curve) {
  if (curve.points.size() < measures::fewest_correlated_points * curve.members)
    return "it needs three points";
  if (curve.realizations == 0) return "no realization is done at every point";
  const MeasurePair& pair = summary.claim.pair;
  const auto anywhere = [&](const std::string& measure, const auto& holds) {
    return std::ranges::any_of(curve.points, [&](std::size_t point) {
      return holds(measures::estimate_named(summary.points[point].estimates, measure).value);
    });
  };
  for (const std::string& measure : {pair.x, pair.y}) {
    if (anywhere(measure, [](double value) { return std::isnan(value); }))
      return symbol_of(measure) + " is undefined at one point or more";
  }
  if (pair.y == MeasurePair().y && !anywhere(pair.y, [](double value) { return value != 0; }))
    return "there is no learned response, and L_e* is 0 at every point";
  return fmt::format("{} takes fewer than three values, or {} is the same at every point",
                     symbol_of(pair.x), symbol_of(pair.y));
}

std::string answer_along(const Summary& summary, std::span<const PooledCurve> curves) {
  const std::string opening = "Under the preset " + summary.header.design.preset->name;
  const MeasurePair& pair = summary.claim.pair;
  const PooledCurve& first = curves.front();
  if (curves.size() == 1)
    return fmt::format("{}, {}: {}.", opening, finding_words(pair, first),
                       reason_words(summary, first));

  Tally tally;
  for (const PooledCurve& curve : curves) ++tally[finding_name(curve.finding(), curve.along)];
  if (tally.size() == 1) {
    return fmt::format("{}, {}, on each of the {} curves.", opening, finding_words(pair, first),
                       curves.size());
  }
  return fmt::format(
      "{}, the {} curves along {} give different verdicts on {} ({}).", opening, curves.size(),
      along_words(first.along),
      tests_the_claim(first.along)
          ? "the claim that " + claim_words(pair)
          : fmt::format("how {} goes with {}", measure_words(pair.y), measure_words(pair.x)),
      tally_words(tally));
}

std::string answer_across(const Summary& summary) {
  std::vector<const PairResult*> results;
  Tally tally;
  for (const PairResult& result : summary.claim.across) {
    if (result.members == 1) continue;
    results.push_back(&result);
    ++tally[finding_name(result.finding(), "")];
  }
  if (results.empty()) return "";
  const MeasurePair& pair = summary.claim.pair;
  const PairResult& first = *results.front();
  const std::string trend = trend_words(pair, first.finding());
  if (tally.size() > 1) {
    return fmt::format(
        "Across the members, how {} goes with {} differs among the {} settings ({}).",
        measure_words(pair.y), measure_words(pair.x), results.size(), tally_words(tally));
  }
  if (results.size() > 1)
    return fmt::format("Across the members, {}, at each of the {} settings.", trend,
                       results.size());
  return fmt::format("Across the members, {}: {}.", trend,
                     first.finding() == Finding::undefined
                         ? "it needs three members that have both, and differ in them"
                         : interval_words(first));
}

std::string verdict_of(const Summary& summary) {
  std::string verdict = summary.answer;
  std::ranges::replace(verdict, '\n', ' ');
  for (const std::string& caveat : summary.caveats) verdict += ' ' + caveat;
  return verdict;
}

}  // namespace blinksweep::summary
