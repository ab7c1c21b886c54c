#pragma once

#include <cstddef>
#include <string>
#include <string_view>
#include <vector>

namespace blinksweep::sweepfile {

/// One row of a CSV file. A quoted cell may span lines.
struct CsvRecord {
  int line = 0;                         // where it starts, from 1
  std::vector<std::string> cells = {};  // without their quotes, or the spaces around them
  bool starts_quoted = false;
  bool has_stray_quote = false;  // one that is never closed, or has text after it
};

/// Leaves out the rows whose cells are all empty. Lines must end in '\n'. If the
/// delimiter is a space, so is a run of them.
std::vector<CsvRecord> split_csv(std::string_view text, char delimiter, std::size_t most_records);

}  // namespace blinksweep::sweepfile
