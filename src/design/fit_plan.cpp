#include "blinksweep/design/fit_plan.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <utility>

#include "blinksweep/design/agreement.hpp"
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
  return fmt::format("{}{}{}, within {}", words.at(static_cast<std::size_t>(kind)),
                     rounded_text(level, 6),
                     last_level ? " to " + rounded_text(*last_level, 6) + " by member" : "",
                     rounded_text(within, 6));
}

std::vector<Settings> FitStage::conditions() const {
  std::vector<Settings> distinct;
  for (const Target& target : targets) {
    add_if_new(distinct, target.at);
  }
  return distinct;
}

Settings FitStage::settings_of(std::span<const double> candidate) const {
  Settings settings;
  for (std::size_t i = 0; i < vary.size(); ++i)
    settings.emplace_back(vary[i].range.parameter, candidate[i]);
  return settings;
}

std::vector<double> FitStage::first_candidate() const {
  std::vector<double> candidate;
  for (const Varied& varied : vary) candidate.push_back(varied.first());
  return candidate;
}

std::vector<std::vector<double>> FitStage::probes() const {
  constexpr std::size_t spread = 32;
  std::vector<std::vector<double>> candidates = sobol_points(vary.size(), spread);
  for (std::vector<double>& candidate : candidates) {
    for (std::size_t i = 0; i < vary.size(); ++i) candidate[i] = vary[i].at(candidate[i]);
  }
  candidates.insert(candidates.begin(), first_candidate());
  return candidates;
}

std::size_t FitStage::population() const {
  // Hansen's default, but not so few that noise decides.
  const double usual = 4 + 3 * std::log(static_cast<double>(vary.size()));
  return std::max<std::size_t>(8, static_cast<std::size_t>(usual));
}

double FitStage::most_tasks() const {
  return static_cast<double>(conditions().size()) *
         static_cast<double>(evaluations * realizations + check_realizations);
}

bool FitPlan::spreads_a_target() const {
  return std::ranges::any_of(stages, [](const FitStage& stage) {
    return std::ranges::any_of(stage.targets,
                               [](const Target& target) { return target.last_level.has_value(); });
  });
}

std::vector<model::ParameterKey> FitPlan::varied() const {
  std::vector<model::ParameterKey> keys;
  for (const FitStage& stage : stages) {
    for (const Varied& varied : stage.vary) add_if_new(keys, varied.range.parameter);
  }
  return keys;
}

std::size_t FitPlan::first_unseen() const {
  return std::ranges::max_element(stages, {}, &FitStage::realizations)->realizations;
}

double FitPlan::most_tasks(std::size_t points) const {
  double tasks = 0;
  for (const FitStage& stage : stages) tasks += stage.most_tasks();
  return tasks * static_cast<double>(points);
}

FitStage FitPlan::stage_for(std::size_t stage, std::size_t member, const Settings& earlier) const {
  FitStage own = stages[stage];
  for (Target& target : own.targets) {
    if (const auto last = std::exchange(target.last_level, {}))
      target.level = to_twelve_digits(std::lerp(target.level, *last, member_shares[member]));
  }
  if (spreads_starts && member > 0) {
    // Each stage has dimensions of its own, so that a member's starts are unrelated.
    std::size_t first = 0;
    for (std::size_t before = 0; before < stage; ++before) first += stages[before].vary.size();
    const std::vector<double> shares = sobol_point(first + own.vary.size(), member);
    for (Varied& varied : own.vary) varied.start = varied.at(shares[first++]);
  }
  for (Varied& varied : own.vary) {
    const auto [low, high] = std::minmax(varied.range.from, varied.range.to);
    for (const auto& [parameter, value] : earlier) {
      if (parameter == varied.range.parameter) varied.start = std::clamp(value, low, high);
    }
  }
  return own;
}

std::vector<double> spread_shares(std::size_t members, std::vector<double> held) {
  std::vector<double> even(members, 0.5);
  for (std::size_t i = 0; members > 1 && i < members; ++i)
    even[i] = static_cast<double>(i) / static_cast<double>(members - 1);
  if (held.empty()) return even;

  std::vector<double> distances(members, HUGE_VAL);  // of each even share from the nearest held
  for (std::size_t next = 0; held.size() < members; ++next) {
    for (std::size_t i = 0; i < members; ++i)
      distances[i] = std::min(distances[i], to_digits(std::abs(even[i] - held[next]), 9));
    if (next + 1 == held.size())
      held.push_back(even[index_of(distances, std::ranges::max(distances))]);
  }
  return held;
}

}  // namespace blinksweep::design
