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

/// The expected number of Golgi contacts on one cluster. Their total has a limit.
double golgi_contacts_per_cluster(const Parameters& parameters);

}  // namespace blinksweep::model
