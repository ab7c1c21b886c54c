#include "blinksweep/design/fit_plan.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>

#include "blinksweep/support/lookup.hpp"
#include "blinksweep/support/text.hpp"

namespace blinksweep::design {

double Varied::at(double share) const {
  const double narrowness =
      std::max(std::abs(range.from), std::abs(range.to)) / std::abs(range.to - range.from);
  return range.at(share, std::clamp(6 + static_cast<int>(std::log10(narrowness)), 6, 12));
}

double Target::miss(double reached) const {
  const double above = excess(reached);
  if ((kind == Kind::at_least && above > 0) || (kind == Kind::at_most && above < 0)) return 0;
  return std::abs(above);
}

std::string Target::subject() const {
  return measure + (phase.empty() ? "" : " in " + phase) +
         (at.empty() ? "" : " at " + settings_label(at));
}

std::string Target::demand() const {
  constexpr std::array words{"", "at least ", "at most "};
  return fmt::format("{}{}, within {}", words.at(static_cast<std::size_t>(kind)),
                     rounded_text(level, 6), rounded_text(within, 6));
}

std::vector<Settings> FitPlan::conditions() const {
  std::vector<Settings> distinct;
  for (const Target& target : targets) {
    add_if_new(distinct, target.at);
  }
  return distinct;
}

Settings FitPlan::settings_of(std::span<const double> candidate) const {
  Settings settings;
  for (std::size_t i = 0; i < vary.size(); ++i)
    settings.emplace_back(vary[i].range.parameter, candidate[i]);
  return settings;
}

std::vector<double> FitPlan::first_candidate() const {
  std::vector<double> candidate;
  for (const Varied& varied : vary) candidate.push_back(varied.first());
  return candidate;
}

std::vector<std::vector<double>> FitPlan::probes() const {
  constexpr std::size_t spread = 32;
  std::vector<std::vector<double>> candidates = sobol_points(vary.size(), spread);
  for (std::vector<double>& candidate : candidates) {
    for (std::size_t i = 0; i < vary.size(); ++i) candidate[i] = vary[i].at(candidate[i]);
  }
  candidates.insert(candidates.begin(), first_candidate());
  return candidates;
}

std::size_t FitPlan::population() const {
  // Hansen's default, but not so few that noise decides.
  const double usual = 4 + 3 * std::log(static_cast<double>(vary.size()));
  return std::max<std::size_t>(8, static_cast<std::size_t>(usual));
}

double FitPlan::most_tasks(std::size_t points, std::size_t realizations) const {
  return static_cast<double>(points * conditions().size()) *
         static_cast<double>(evaluations * realizations + check_realizations);
}

}  // namespace blinksweep::design
