#include "sweepfile/csv_records.hpp"

#include <algorithm>
#include <utility>

namespace blinksweep::sweepfile {
namespace {

class CsvScanner {
 public:
  CsvScanner(std::string_view text, char delimiter) : rest_(text), delimiter_(delimiter) {}

  [[nodiscard]] bool at_end() const { return rest_.empty(); }

  CsvRecord read_record() {
    CsvRecord record{line_};
    skip_blanks();
    record.starts_quoted = rest_.starts_with('"');
    for (bool more = true; more;) {
      record.cells.push_back(read_cell(record));
      more = take(delimiter_);
    }
    take('\n');
    return record;
  }

 private:
  char next() {
    const char letter = rest_.front();
    rest_.remove_prefix(1);
    if (letter == '\n') ++line_;
    return letter;
  }

  bool take(char letter) { return rest_.starts_with(letter) && next() == letter; }

  void skip_blanks() {
    while (take(' ') || (delimiter_ != '\t' && take('\t'))) {
    }
  }

  std::string read_cell(CsvRecord& record) {
    skip_blanks();
    std::string cell;
    const bool quoted = take('"');
    for (bool open = quoted; open;) {
      if (at_end()) {
        record.has_stray_quote = true;
        break;
      }
      const char letter = next();
      open = letter != '"' || take('"');
      if (open) cell += letter;
    }
    while (!at_end() && rest_.front() != delimiter_ && rest_.front() != '\n') {
      cell += next();
      if (quoted && cell.back() != ' ' && cell.back() != '\t') record.has_stray_quote = true;
    }
    constexpr const char* blanks = " \t\n";
    cell.erase(cell.find_last_not_of(blanks) + 1);
    return cell.erase(0, cell.find_first_not_of(blanks));
  }

  std::string_view rest_;
  char delimiter_;
  int line_ = 1;
};

}  // namespace

std::vector<CsvRecord> split_csv(std::string_view text, char delimiter, std::size_t most_records) {
  std::vector<CsvRecord> records;
  for (CsvScanner scanner(text, delimiter); !scanner.at_end() && records.size() < most_records;) {
    CsvRecord record = scanner.read_record();
    const auto is_empty = [](const std::string& cell) { return cell.empty(); };
    if (record.has_stray_quote || !std::ranges::all_of(record.cells, is_empty))
      records.push_back(std::move(record));
  }
  return records;
}

}  // namespace blinksweep::sweepfile
