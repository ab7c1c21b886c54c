#pragma once

#include <string>
#include <vector>

#include "blinksweep/model/parameters.hpp"

namespace blinksweep::model {

/// Values that are each in range but do not go together.
struct Conflict {
  std::vector<std::string> names;  // the parameters involved, the likeliest cause first
  std::string message;             // the cause and the fix
};

std::vector<Conflict> find_conflicts(const Parameters& parameters);

}  // namespace blinksweep::model
