#include "sweepfile/table_files.hpp"

#include <fmt/format.h>

#include <array>
#include <cctype>
#include <cerrno>
#include <cstring>
#include <fstream>
#include <memory>
#include <vector>

#include "blinksweep/support/lookup.hpp"
#include "blinksweep/support/text.hpp"
#include "sweepfile/csv_table.hpp"
#include "sweepfile/text_decoding.hpp"

namespace blinksweep::sweepfile {
namespace {

constexpr std::size_t most_table_bytes = 50'000'000;
const std::vector<std::string> table_paths{".points", ".members", ".fit.targets",
                                           ".fit.stages.targets"};
const std::vector<std::string> paths_above_tables{"", ".fit", ".fit.stages"};

/// It has an extension, which a number or a mistyped row has not.
bool names_a_file(const YamlNode& node) {
  const std::string extension = std::filesystem::path(node.text).extension().string();
  return node.kind == YamlNode::Kind::scalar && extension.size() > 1 &&
         std::isalpha(static_cast<unsigned char>(extension[1])) != 0 &&
         extension.find(':') == std::string::npos;
}

std::string table_text(const std::filesystem::path& path, Place named_at, Place file,
                       Mistakes& mistakes) {
  const auto bytes = read_start_of(path, most_table_bytes);
  if (!bytes) {
    mistakes.give_up(
        named_at,
        fmt::format("cannot read the table {}: {}; its path is relative to the sweep file",
                    path.string(), std::strerror(errno)));
  }
  if (bytes->starts_with("PK\x03\x04") || bytes->starts_with("\xD0\xCF\x11\xE0"))
    mistakes.give_up(file, "this is a workbook or an archive, not text; save the sheet as CSV");
  if (bytes->size() > most_table_bytes) {
    mistakes.give_up(file, fmt::format("the table is larger than the limit of {}; split the sweep",
                                       bytes_text(most_table_bytes)));
  }
  return decode_text(*bytes, mistakes, file);
}

}  // namespace

TableFiles TableFiles::beside(const std::filesystem::path& sweep_file) {
  TableFiles files;
  files.folder_ = sweep_file.parent_path();
  return files;
}

YamlNode::Pointer TableFiles::put_into(const YamlNode::Pointer& sweep, Mistakes& mistakes) {
  return with_rows(sweep, "", mistakes);
}

YamlNode::Pointer TableFiles::with_rows(const YamlNode::Pointer& node, const std::string& path,
                                        Mistakes& mistakes) {
  if (!contains(paths_above_tables, path)) return node;
  YamlNode copy = *node;
  for (YamlNode::Pointer& item : copy.items) item = with_rows(item, path, mistakes);
  for (YamlNode::Entry& entry : copy.entries) {
    const std::string inner = path + '.' + entry.key;
    entry.value = contains(table_paths, inner) && names_a_file(*entry.value)
                      ? rows_of(entry, mistakes)
                      : with_rows(entry.value, inner, mistakes);
  }
  return std::make_shared<const YamlNode>(std::move(copy));
}

YamlNode::Pointer TableFiles::rows_of(const YamlNode::Entry& entry, Mistakes& mistakes) {
  const std::string& name = entry.value->text;
  const std::filesystem::path path = folder_.value_or("") / name;
  const Place file = mistakes.add_table(path.string());
  if (!texts_.contains(name)) {
    if (!folder_)
      mistakes.give_up(entry.place, fmt::format("the table {} was not stored", in_quotes(name)));
    texts_[name] = table_text(path, entry.place, file, mistakes);
  }
  return read_csv_table(texts_.at(name), entry.key, file, mistakes);
}

std::optional<std::string> read_start_of(const std::filesystem::path& path, std::size_t most) {
  std::ifstream file(path, std::ios::binary);
  std::string bytes;
  for (std::array<char, 65536> part{}; file && bytes.size() <= most;) {
    file.read(part.data(), std::ssize(part));
    bytes.append(part.data(), static_cast<std::size_t>(file.gcount()));
  }
  if (!file.is_open() || file.bad()) return std::nullopt;
  return bytes;
}

}  // namespace blinksweep::sweepfile
