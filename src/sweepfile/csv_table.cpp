#include "sweepfile/csv_table.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cstddef>
#include <cstdint>
#include <memory>
#include <span>
#include <utility>
#include <vector>

#include "blinksweep/design/members.hpp"
#include "blinksweep/model/parameter_key.hpp"
#include "blinksweep/support/lookup.hpp"
#include "blinksweep/support/text.hpp"
#include "sweepfile/csv_numbers.hpp"
#include "sweepfile/csv_records.hpp"
#include "sweepfile/text_decoding.hpp"

namespace blinksweep::sweepfile {
namespace {

constexpr std::size_t most_rows_above_header = 50;
constexpr std::size_t most_table_cells = 2'000'000;

const std::vector<std::string> target_keys{"measure", "value",  "at_least",
                                           "at_most", "within", "phase"};
/// What R, pandas and people call a column of row numbers or names.
const std::vector<std::string> index_headings{"",    "unnamed:_0", "x",  "...1", "index", "level_0",
                                              "row", "row.names",  "id", "#",    "point"};

/// Any other heading may be a mistyped parameter, so it cannot be passed over.
const std::vector<std::string> remark_headings{"remark",  "remarks",    "note",  "notes",
                                               "comment", "comments",   "label", "name",
                                               "source",  "description"};
const std::string remark = "#";

/// In lower case. NumPy starts a header with '#', pandas flattens `at` with a dot, and people add
/// the unit.
std::string column_name(const std::string& heading) {
  std::string name = lower_case(heading);
  for (const std::string prefix : {"# ", "at."}) {
    if (name.starts_with(prefix)) name.erase(0, prefix.size());
  }
  const std::string bare = name.substr(0, name.find_first_of(" (["));
  const auto parameter = model::find_parameter(bare);
  if (!parameter) {
    std::ranges::replace(name, ' ', '_');
    return name;
  }
  std::string unit = name.substr(bare.size());
  std::erase(unit, ' ');
  const std::string own = lower_case(parameter->row->unit);
  return unit == '(' + own + ')' || unit == '[' + own + ']' ? bare : name;
}

bool is_comment(const CsvRecord& record) {
  // A spreadsheet's #N/A is none.
  return record.cells[0].starts_with("# ") || (record.cells[0] == "#" && !record.starts_quoted);
}

class CsvTableReader {
 public:
  CsvTableReader(const std::string& block, Place file, Mistakes& mistakes)
      : of_targets_(block == "targets"), file_(file), mistakes_(mistakes) {}

  YamlNode::Pointer read(const std::string& text) {
    const std::size_t mistakes_before = mistakes_.count();
    const auto [delimiter, header] = find_header(text);
    const std::vector<CsvRecord> records = split_csv(text, delimiter, SIZE_MAX);
    std::vector<CsvRecord> rows(records.begin() + static_cast<std::ptrdiff_t>(header) + 1,
                                records.end());
    // Files that were joined repeat their header.
    std::erase_if(rows, [&, &names = records[header].cells](const CsvRecord& row) {
      return is_comment(row) || row.cells == names;
    });
    if (rows.empty())
      mistakes_.give_up(at(records[header]), "the table has no rows below this header");
    for (const CsvRecord& above : std::span(records).first(header)) check_title(above);
    read_header(records[header], rows);
    if (mistakes_.count() > mistakes_before) mistakes_.throw_if_any();
    if (rows.size() * columns_.size() > most_table_cells)
      mistakes_.give_up(
          file_,
          fmt::format("the table passes the limit of {} cells; split the sweep", most_table_cells));

    const DecimalMarks marks(rows, delimiter == ';' && columns_.size() > 1);
    YamlNode list{.kind = YamlNode::Kind::list, .place = at(rows.front())};
    for (const CsvRecord& row : rows) list.items.push_back(read_row(row, marks));
    if (mistakes_.count() > mistakes_before) mistakes_.throw_if_any();
    return std::make_shared<const YamlNode>(std::move(list));
  }

 private:
  [[nodiscard]] Place at(const CsvRecord& record) const {
    return {.line = record.line, .table = file_.table};
  }

  [[nodiscard]] bool is_known(const std::string& name) const {
    return model::find_parameter(name) ||
           (of_targets_ ? contains(target_keys, name) : name == design::member_key().name());
  }

  /// The delimiter and the row that give the most known names. A single column takes the first
  /// delimiter, so that a decimal comma does not split it.
  std::pair<char, std::size_t> find_header(const std::string& text) {
    std::pair<char, std::size_t> best;
    std::ptrdiff_t most = 0;
    for (const char delimiter : {';', ',', '\t', '|', ' '}) {
      const auto records = split_csv(text, delimiter, most_rows_above_header + 1);
      for (std::size_t row = 0; row < records.size(); ++row) {
        const auto& cells = records[row].cells;
        const auto known = std::ranges::count_if(
            cells, [&](const std::string& cell) { return is_known(column_name(cell)); });
        // A title's words may be names too.
        const bool is_prose = delimiter == ' ' && known + 1 < std::ssize(cells);
        if (known <= most || is_prose) continue;
        most = known;
        best = {delimiter, row};
      }
    }
    if (most == 0) refuse_without_header(text);
    return best;
  }

  [[noreturn]] void refuse_without_header(const std::string& text) {
    const auto records = split_csv(text, ',', 1);
    const char* example = of_targets_ ? "measure,value,within" : "p_c,isi";
    if (records.empty())
      mistakes_.give_up(
          file_, fmt::format("the table is empty; give it a header such as {}, and rows", example));
    mistakes_.give_up(
        at(records[0]),
        fmt::format("the table has no header such as {}, and starts with the unknown name {}{}",
                    example, in_quotes(records[0].cells[0]),
                    model::advice_on_unknown(column_name(records[0].cells[0]))));
  }

  void check_title(const CsvRecord& row) {
    const auto is_number = [](const std::string& cell) {
      return cell.find_first_not_of("0123456789.,eE+-") == std::string::npos;
    };
    const auto filled =
        std::ranges::count_if(row.cells, [](const std::string& cell) { return !cell.empty(); });
    if (filled > 1 && std::ranges::all_of(row.cells, is_number))
      mistakes_.add(at(row),
                    "these numbers stand above the header; move them below it, or remove them");
  }

  void read_header(const CsvRecord& header, std::span<const CsvRecord> rows) {
    // R's write.table quotes its row names, and gives them no heading.
    const auto has_row_name = [&](const CsvRecord& row) {
      return row.starts_quoted && row.cells.size() == header.cells.size() + 1 &&
             !row.cells.back().empty();
    };
    if (header.starts_quoted && std::ranges::all_of(rows, has_row_name)) columns_.emplace_back();
    for (const std::string& heading : header.cells) {
      const std::string name = column_name(heading);
      const bool leads =
          std::ranges::all_of(columns_, [](const std::string& earlier) { return earlier.empty(); });
      if (name.empty() || (leads && contains(index_headings, name))) {
        columns_.emplace_back();
        continue;
      }
      if (contains(remark_headings, name) || name.starts_with("x-")) {
        columns_.push_back(leads ? "" : remark);
        continue;
      }
      if (!is_known(name)) {
        mistakes_.add(
            at(header),
            fmt::format("unknown column {} (to have it ignored, start its name with 'x-'){}",
                        in_quotes(heading),
                        model::advice_on_unknown(
                            name, of_targets_ ? target_keys : std::vector<std::string>())));
      } else if (contains(columns_, name)) {
        mistakes_.add(at(header),
                      fmt::format("the column {} is given twice; remove one", in_quotes(name)));
      }
      if (leads) first_named_ = columns_.size();
      columns_.push_back(name);
    }
    while (columns_.back().empty()) columns_.pop_back();
  }

  bool lines_up(const CsvRecord& row) {
    if (row.has_stray_quote) {
      mistakes_.add(at(row),
                    "a quote is never closed, or has text after it; put whole cells in quotes");
      return false;
    }
    if (row.cells.size() < columns_.size()) {
      mistakes_.add(at(row), fmt::format("this row has {} for {}; complete it, or remove it",
                                         counted(row.cells.size(), "cell"),
                                         counted(columns_.size(), "column")));
      return false;
    }
    for (std::size_t column = first_named_; column < row.cells.size(); ++column) {
      if (row.cells[column].empty() || (column < columns_.size() && !columns_[column].empty()))
        continue;
      mistakes_.add(at(row), fmt::format("the cell {} has no heading; give its column one, or if a "
                                         "decimal comma split a number, "
                                         "write points or separate the cells with ';'",
                                         in_quotes(row.cells[column])));
      return false;
    }
    return true;
  }

  YamlNode::Pointer read_row(const CsvRecord& row, const DecimalMarks& marks) {
    const Place place = at(row);
    YamlNode node{.kind = YamlNode::Kind::map, .place = place};
    if (!lines_up(row)) return nullptr;
    YamlNode conditions = node;
    for (std::size_t column = first_named_; column < columns_.size(); ++column) {
      const std::string& name = columns_[column];
      const std::string& cell = row.cells[column];
      // A target has only some of the keys. A point lacks no value by design.
      const bool missing =
          cell.empty() || contains<std::string>({"na", "nan", "<na>"}, lower_case(cell));
      if (name.empty() || name == remark || (missing && of_targets_)) continue;
      if (const std::string fault = marks.ambiguity_of(cell); !fault.empty())
        mistakes_.add(place, fmt::format("{}: {} {}", name, in_quotes(cell), fault));
      const YamlNode value{.kind = missing ? YamlNode::Kind::nothing : YamlNode::Kind::scalar,
                           .place = place,
                           .text = DecimalMarks::with_point(cell)};
      (of_targets_ && !contains(target_keys, name) ? conditions : node)
          .entries.push_back({name, place, std::make_shared<const YamlNode>(value)});
    }
    if (!conditions.entries.empty())
      node.entries.push_back(
          {"at", place, std::make_shared<const YamlNode>(std::move(conditions))});
    return std::make_shared<const YamlNode>(std::move(node));
  }

  bool of_targets_;
  Place file_;
  Mistakes& mistakes_;
  std::vector<std::string> columns_;  // empty for an index, and where there is no heading
  std::size_t first_named_ = 0;
};

}  // namespace

YamlNode::Pointer read_csv_table(const std::string& text, const std::string& block, Place file,
                                 Mistakes& mistakes) {
  return CsvTableReader(block, file, mistakes).read(plain_text(text));
}

}  // namespace blinksweep::sweepfile
