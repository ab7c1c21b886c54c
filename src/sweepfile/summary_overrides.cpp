#include <fmt/format.h>

#include <string>
#include <vector>

#include "blinksweep/model/consistency.hpp"
#include "blinksweep/support/suggestion.hpp"
#include "blinksweep/support/text.hpp"
#include "blinksweep/sweepfile/sweep_file.hpp"
#include "sweepfile/sweep_settings.hpp"

namespace blinksweep::sweepfile {

design::Design with_summary_overrides(design::Design design,
                                      const std::vector<std::string>& overrides) {
  std::vector<std::string> allowed;
  for (const model::ParameterKey& key : model::plain_parameters()) {
    if (key.row->affects == model::Affects::summary) allowed.push_back(key.name());
  }

  Mistakes mistakes("", overrides);
  for (std::size_t i = 0; i < overrides.size(); ++i) {
    const Place place{1, static_cast<int>(i)};
    const std::string name = override_name(overrides[i]);
    const auto found = model::find_parameter(name);
    if (!found || found->row->affects != model::Affects::summary) {
      mistakes.add(place, fmt::format("only {} can change without a new simulation{}",
                                      in_words(allowed), suggestion(name, allowed)));
    } else if (design.is_axis(*found)) {
      mistakes.add(place,
                   name + " is an axis of this file, so each point has its own; leave it out");
    }
  }
  mistakes.throw_if_any();

  TableFiles none;
  const SweepSettings settings =
      read_settings({"preset: " + design.preset->name, overrides}, none, Origin::typed, mistakes);
  mistakes.throw_if_any();
  for (const auto& [parameter, value] : settings.parameters)
    parameter.set(design.base, value.number);
  for (std::size_t point = 0; !overrides.empty() && point < design.points(); ++point) {
    for (const model::Conflict& conflict : model::find_conflicts(design.parameters(point)))
      mistakes.give_up({1, static_cast<int>(overrides.size()) - 1}, conflict.message);
  }
  return design;
}

}  // namespace blinksweep::sweepfile
