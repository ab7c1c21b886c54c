#include "fit/search/root_search.hpp"

#include <boost/math/tools/toms748_solve.hpp>
#include <cmath>
#include <cstdint>
#include <iterator>
#include <map>

namespace blinksweep::fit {
namespace {

constexpr int scan_steps = 8;
constexpr std::uintmax_t most_iterations = 30;
constexpr double narrowest_share = 1e-5;

struct Bracket {
  double low, high;  // shares of the range
  double at_low, at_high;
};

/// Of the neighbours that differ in sign, those nearest to `start`.
std::optional<Bracket> find_bracket(const std::map<double, double>& by_share, double start) {
  std::optional<Bracket> nearest;
  const auto distance = [&](const Bracket& bracket) {
    return std::fmax(bracket.low - start, start - bracket.high);
  };
  for (auto high = by_share.begin(); high != by_share.end(); ++high) {
    if (high == by_share.begin()) continue;
    const auto low = std::prev(high);
    if ((low->second < 0) == (high->second < 0)) continue;
    const Bracket bracket{low->first, high->first, low->second, high->second};
    if (!nearest || distance(bracket) < distance(*nearest)) nearest = bracket;
  }
  return nearest;
}

std::vector<double> next_inside(const Bracket& bracket, const design::Varied& varied,
                                const Lookup& known) {
  std::vector<double> wanted;
  const auto function = [&](double share) {
    const std::optional<double> value = known(varied.at(share));
    if (!value) wanted = {varied.at(share)};
    // An exact zero makes the solver return at once.
    return value && !std::isnan(*value) ? *value : 0.0;
  };
  const bool whole = varied.range.parameter.row->kind == model::ValueKind::count;
  const auto narrow = [&](double low, double high) {
    return high - low < narrowest_share ||
           (whole && std::abs(varied.at(high) - varied.at(low)) <= 1);
  };
  std::uintmax_t iterations = most_iterations;
  boost::math::tools::toms748_solve(function, bracket.low, bracket.high, bracket.at_low,
                                    bracket.at_high, narrow, iterations);
  return wanted;
}

}  // namespace

std::vector<double> next_toward_root(const design::Varied& varied, const Lookup& known) {
  std::vector<double> tried{varied.first(), varied.range.from, varied.range.to};
  for (const bool scan : {false, true}) {
    for (int step = 1; scan && step < scan_steps; ++step)
      tried.push_back(varied.at(static_cast<double>(step) / scan_steps));
    std::map<double, double> by_share;
    for (const double value : tried) {
      const std::optional<double> result = known(value);
      if (!result) return tried;
      if (std::isfinite(*result)) by_share[varied.range.share_of(value)] = *result;
    }
    const auto bracket = find_bracket(by_share, varied.range.share_of(varied.first()));
    if (!bracket) continue;
    std::vector<double> wanted = next_inside(*bracket, varied, known);
    if (!wanted.empty()) return wanted;
  }
  return {};
}

}  // namespace blinksweep::fit
