#pragma once

#include <span>
#include <string>

#include "sweepfile/csv_records.hpp"

namespace blinksweep::sweepfile {

/// How a table writes its decimals. "1,250" could be two numbers, and the other cells may say
/// which.
class DecimalMarks {
 public:
  /// `semicolons` says whether they separate the cells, as they do where decimals have commas.
  DecimalMarks(std::span<const CsvRecord> rows, bool semicolons);

  /// Empty, or what a message says of a cell that can be read in two ways.
  [[nodiscard]] std::string ambiguity_of(const std::string& cell) const;
  /// A number gets a decimal point. Other text stays as it is.
  [[nodiscard]] static std::string with_point(std::string cell);

 private:
  bool commas_ = false;  // whether a cell is sure to have such a mark
  bool points_ = false;
  bool semicolons_;
};

}  // namespace blinksweep::sweepfile
