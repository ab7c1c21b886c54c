#pragma once

#include <string>
#include <vector>

namespace blinksweep {

using TextTable = std::vector<std::vector<std::string>>;

/// Left-aligned columns, two spaces apart.
std::string aligned(const TextTable& table);

/// The first row is the heading.
std::string markdown(const TextTable& table);

}  // namespace blinksweep
