#pragma once

#include <cstddef>
#include <string>
#include <vector>

#include "blinksweep/design/design.hpp"

/// An ensemble is a population of models, its members. A design that has some has the axis
/// `member`, and an axis for each parameter that they set. Any other design is one member.
namespace blinksweep::design {

inline constexpr std::size_t most_members = 10'000;

/// It is in no table, so a sweep file cannot set it as it sets a parameter.
const model::ParameterKey& member_key();

std::size_t member_of(const Design& design, std::size_t point);
std::size_t count_members(const Design& design);

/// The members that both designs have, and that are not the same model in both.
std::vector<std::string> member_differences(const Design& held, const Design& other);

/// What each member sets.
std::vector<Settings> values_by_member(const Design& design);

}  // namespace blinksweep::design
