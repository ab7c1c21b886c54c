#include "blinksweep/support/table.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cstddef>

#include "blinksweep/support/text.hpp"

namespace blinksweep {

std::string aligned(const TextTable& table) {
  std::vector<std::size_t> widths;
  for (const auto& row : table) {
    widths.resize(std::max(widths.size(), row.size()));
    for (std::size_t i = 0; i < row.size(); ++i) widths[i] = std::max(widths[i], row[i].size());
  }
  std::string text;
  for (const auto& row : table) {
    for (std::size_t i = 0; i < row.size(); ++i) {
      text += i + 1 < row.size() ? fmt::format("{:{}}", row[i], widths[i] + 2) : row[i];
    }
    text += '\n';
  }
  return text;
}

std::string markdown(const TextTable& table) {
  std::string text;
  for (const auto& row : table) {
    const bool heading = text.empty();
    text += fmt::format("| {} |\n", join(row, " | "));
    if (heading)
      text += fmt::format("|{}|\n", join(std::vector<std::string>(row.size(), "---"), "|"));
  }
  return text;
}

}  // namespace blinksweep
