#include "sweepfile/csv_numbers.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cstddef>
#include <optional>

namespace blinksweep::sweepfile {
namespace {

struct DecimalMark {
  char mark;
  bool may_group_thousands;
};

/// Of a number that has exactly one.
std::optional<DecimalMark> mark_of(const std::string& cell) {
  const std::size_t at = cell.find_first_of(",.");
  if (at == std::string::npos || at != cell.find_last_of(",.") ||
      cell.find_first_not_of("0123456789+-eE,.") != std::string::npos)
    return std::nullopt;
  const std::size_t first = cell.find_first_not_of("+-");
  const bool groups = at > first && at - first <= 3 && cell[first] != '0' &&
                      cell.size() == at + 4 && cell.find_first_of("eE") == std::string::npos;
  return DecimalMark{cell[at], groups};
}

}  // namespace

DecimalMarks::DecimalMarks(std::span<const CsvRecord> rows, bool semicolons)
    : semicolons_(semicolons) {
  for (const CsvRecord& row : rows) {
    for (const std::string& cell : row.cells) {
      const auto found = mark_of(cell);
      if (found && !found->may_group_thousands) (found->mark == ',' ? commas_ : points_) = true;
    }
  }
}

std::string DecimalMarks::ambiguity_of(const std::string& cell) const {
  const auto found = mark_of(cell);
  if (!found || !found->may_group_thousands) return "";
  const bool is_decimal =
      found->mark == ',' ? commas_ && !points_ : !commas_ && (points_ || !semicolons_);
  if (is_decimal) return "";
  std::string whole = cell;
  std::erase(whole, found->mark);
  return fmt::format(
      "has a thousands separator or a decimal mark, and the other cells do not say which; write {} "
      "or {}0",
      whole, cell);
}

std::string DecimalMarks::with_point(std::string cell) {
  if (mark_of(cell)) std::ranges::replace(cell, ',', '.');
  return cell;
}

}  // namespace blinksweep::sweepfile
