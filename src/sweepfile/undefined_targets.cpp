// Finds the targets of a fit whose measure no candidate can define.

#include <fmt/format.h>

#include <algorithm>
#include <cstddef>
#include <set>
#include <string>
#include <utility>
#include <vector>

#include "blinksweep/design/formulas.hpp"
#include "blinksweep/design/range.hpp"
#include "blinksweep/measures/never_defined.hpp"
#include "blinksweep/model/protocol.hpp"
#include "sweepfile/resolve_fit.hpp"

namespace blinksweep::sweepfile {
namespace {

/// With more, there are too many combinations of their ends to try, and nothing is refused.
constexpr std::size_t most_deciding_ranges = 10;

/// What a search can reach, as far as it decides which measures are defined.
struct SearchedSpace {
  std::vector<design::Range> ranges;
  std::vector<design::Formula> fixed_formulas;  // those that use nothing that is varied
};

/// A parameter that follows from a varied one is taken to reach every value that it allows.
SearchedSpace space_of(const design::FitPlan& plan, std::size_t stage) {
  SearchedSpace space{.fixed_formulas = plan.formulas};
  std::vector<design::Range>& ranges = space.ranges;
  for (std::size_t so_far = 0; so_far <= stage; ++so_far) {
    for (const design::Varied& varied : plan.stages[so_far].vary) ranges.push_back(varied.range);
  }
  // By row, since a phase has from the point what it does not set.
  const auto moves = [&](const model::ParameterKey& input) {
    return std::ranges::any_of(
        ranges, [&](const design::Range& range) { return range.parameter.row == input.row; });
  };
  const auto follows_search = [&](const design::Formula& formula) {
    return std::ranges::any_of(design::inputs_of(formula), moves);
  };
  for (;;) {
    const auto found = std::ranges::find_if(space.fixed_formulas, follows_search);
    if (found == space.fixed_formulas.end()) break;
    const model::ParameterKey& key = found->parameter;
    ranges.push_back({key, key.minimum(), key.row->maximum});
    space.fixed_formulas.erase(found);
  }
  std::erase_if(ranges, [](const design::Range& range) {
    return !measures::decides_what_is_defined(*range.parameter.row);
  });
  return space;
}

/// Empty unless there is a reason at every combination of the ranges' ends.
std::string why_never_within(const std::vector<design::Range>& ranges, const design::Target& target,
                             model::Parameters parameters) {
  std::string why;
  for (std::size_t corner = 0; corner < std::size_t{1} << ranges.size(); ++corner) {
    for (std::size_t i = 0; i < ranges.size(); ++i)
      ranges[i].parameter.set(parameters, (corner >> i & 1U) == 0 ? ranges[i].from : ranges[i].to);
    why = measures::why_never_defined(target.measure, target.phase, model::Protocol(parameters));
    if (why.empty()) break;
  }
  return why;
}

}  // namespace

void refuse_undefined_targets(const SweepSettings::Fit& fit, const design::FitPlan& plan,
                              const design::Design& design, Mistakes& mistakes) {
  std::vector<std::pair<Place, std::string>> messages;
  std::set<std::size_t> hopeless;
  for (std::size_t stage = 0; stage < fit.stages.size(); ++stage) {
    const SearchedSpace space = space_of(plan, stage);
    if (space.ranges.size() > most_deciding_ranges) continue;
    const design::Formulas formulas(space.fixed_formulas);
    for (const SweepSettings::PlacedTarget& target : fit.stages[stage].targets) {
      bool told = false;  // the first point stands for the rest
      for (std::size_t point = 0; point < design.points(); ++point) {
        model::Parameters parameters = design.parameters(point);
        for (const design::Settings* settings : {&plan.stages[stage].parameters, &target.at}) {
          for (const auto& [parameter, value] : *settings) parameter.set(parameters, value);
        }
        formulas.apply(parameters);
        const std::string why = why_never_within(space.ranges, target, parameters);
        if (why.empty()) continue;
        hopeless.insert(point);
        if (std::exchange(told, true)) continue;
        messages.emplace_back(
            target.place,
            fmt::format("{} can never be defined{}, so no answer can be found: {}",
                        target.subject(),
                        design.axes.empty() ? "" : " at " + design.point_label(point), why));
      }
    }
  }
  // While other points can be fitted, the file has a use.
  const auto report = hopeless.size() == design.points() ? &Mistakes::add : &Mistakes::note;
  for (const auto& [place, message] : messages) (mistakes.*report)(place, message);
}

}  // namespace blinksweep::sweepfile
