#include "sweepfile/table_rows.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cstddef>
#include <map>
#include <memory>
#include <string>
#include <utility>

#include "blinksweep/model/parameter_key.hpp"
#include "blinksweep/support/lookup.hpp"
#include "blinksweep/support/text.hpp"
#include "sweepfile/sweep_values.hpp"

namespace blinksweep::sweepfile {
namespace {

using Entry = YamlNode::Entry;
using Kind = YamlNode::Kind;
using Nodes = std::vector<YamlNode::Pointer>;

YamlNode::Pointer map_of(std::vector<Entry> entries, Place place) {
  return std::make_shared<const YamlNode>(
      YamlNode{.kind = Kind::map, .place = place, .entries = std::move(entries)});
}

/// Whether the keys of a map are a data frame's row numbers, and its values all maps or all not.
bool is_numbered(const YamlNode& node, bool of_maps) {
  return !node.entries.empty() && std::ranges::all_of(node.entries, [&](const Entry& entry) {
    return !entry.key.empty() && entry.key.find_first_not_of("0123456789") == std::string::npos &&
           (entry.value->kind == Kind::map) == of_maps;
  });
}

/// pandas' {columns: [a, b], data: [[1, 2], ...]}, with or without its index.
bool is_split_frame(const YamlNode& node) {
  const std::vector<std::string> keys{"columns", "data", "index", "index_names", "column_names"};
  return node.find("columns") != nullptr && node.find("data") != nullptr &&
         std::ranges::all_of(node.entries,
                             [&](const Entry& entry) { return contains(keys, entry.key); });
}

std::optional<Nodes> rows_of_split_frame(const YamlNode& frame, Mistakes& mistakes) {
  const Nodes& names = frame.find("columns")->value->items;
  Nodes rows;
  for (const YamlNode::Pointer& values : frame.find("data")->value->items) {
    if (values->items.size() != names.size() || names.empty()) {
      mistakes.add(values->place, fmt::format("this row has {} for {}; give it one for each",
                                              counted(values->items.size(), "value"),
                                              counted(names.size(), "column")));
      return std::nullopt;
    }
    std::vector<Entry> cells;
    for (std::size_t i = 0; i < names.size(); ++i)
      cells.push_back({lower_case(names[i]->text), values->items[i]->place, values->items[i]});
    rows.push_back(map_of(std::move(cells), values->place));
  }
  return rows;
}

/// pandas' {a: {0: 1, 1: 3}, b: {0: 2, 1: 4}}.
std::optional<Nodes> rows_of_numbered_columns(const YamlNode& frame, Mistakes& mistakes) {
  const Entry& first = frame.entries.front();
  std::map<std::string, std::vector<Entry>> cells;
  for (const Entry& column : frame.entries) {
    for (const Entry& cell : column.value->entries)
      cells[cell.key].push_back({column.key, cell.place, cell.value});
  }
  for (const auto& [number, row] : cells) {
    if (row.size() == frame.entries.size()) continue;
    mistakes.add(
        row.front().place,
        fmt::format("row {} is missing from another column; give every column the same rows",
                    in_quotes(number)));
    return std::nullopt;
  }
  Nodes rows;
  for (const Entry& cell : first.value->entries)
    rows.push_back(map_of(std::move(cells[cell.key]), cell.place));
  return rows;
}

/// A cycle's list is one value.
bool is_column(const Entry& entry) {
  return entry.value->kind == Kind::list && entry.key != "cycle";
}

/// Under their dotted names.
void find_columns(const YamlNode& map, const std::string& prefix, std::vector<Entry>& columns) {
  for (const Entry& entry : map.entries) {
    if (is_column(entry)) columns.push_back({prefix + entry.key, entry.place, entry.value});
    find_columns(*entry.value, prefix + entry.key + '.', columns);
  }
}

/// A single value stands in every row.
YamlNode::Pointer row_of_columns(const YamlNode& map, std::size_t row, Place place) {
  std::vector<Entry> cells = map.entries;
  for (Entry& cell : cells) {
    if (is_column(cell)) {
      cell.value = cell.value->items[row];
      if (cell.value->kind != Kind::nothing) cell.place = cell.value->place;
    } else if (cell.value->kind == Kind::map) {
      cell.value = row_of_columns(*cell.value, row, place);
    }
  }
  return map_of(std::move(cells), place);
}

bool columns_line_up(const std::vector<Entry>& columns, Mistakes& mistakes) {
  const Entry& first = columns.front();
  return std::ranges::all_of(columns, [&](const Entry& column) {
    const auto parameter = model::find_parameter(column.key);
    if (parameter && has_decimal_commas(*parameter, *column.value, mistakes)) return false;
    if (column.value->items.size() == first.value->items.size()) return true;
    mistakes.add(column.place,
                 fmt::format("the column {} has {}, and {} has {}; columns are read side by side "
                             "as rows, so give them equal lengths",
                             in_quotes(column.key), counted(column.value->items.size(), "value"),
                             in_quotes(first.key), first.value->items.size()));
    return false;
  });
}

}  // namespace

std::optional<Nodes> read_rows(const Entry& table, const std::string& row_name,
                               Mistakes& mistakes) {
  const YamlNode& node = *table.value;
  if (node.kind != Kind::map) return node.items;
  if (const Entry* name = node.find(row_name); name != nullptr && name->value->kind == Kind::scalar)
    return Nodes{table.value};
  if (is_split_frame(node)) return rows_of_split_frame(node, mistakes);
  Nodes rows;
  if (is_numbered(node, true)) {
    for (const Entry& row : node.entries) rows.push_back(row.value);
    return rows;
  }
  const auto numbered = [](const Entry& column) { return is_numbered(*column.value, false); };
  if (!node.entries.empty() && std::ranges::all_of(node.entries, numbered))
    return rows_of_numbered_columns(node, mistakes);

  std::vector<Entry> columns;
  find_columns(node, "", columns);
  if (columns.empty()) return Nodes{table.value};
  if (!columns_line_up(columns, mistakes)) return std::nullopt;
  const Nodes& first = columns.front().value->items;
  // Single values are repeated in each row, as an alias would repeat them.
  if (first.size() * (node.size - columns.size() * first.size()) > most_yaml_nodes) {
    mistakes.give_up(table.place,
                     fmt::format("as rows, {} passes the limit of {} values; split the sweep",
                                 table.key, most_yaml_nodes));
  }
  for (std::size_t row = 0; row < first.size(); ++row)
    rows.push_back(row_of_columns(node, row, first[row]->place));
  return rows;
}

}  // namespace blinksweep::sweepfile
