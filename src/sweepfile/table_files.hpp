#pragma once

#include <cstddef>
#include <filesystem>
#include <map>
#include <optional>
#include <string>
#include <utility>

#include "sweepfile/mistakes.hpp"
#include "sweepfile/yaml_tree.hpp"

namespace blinksweep::sweepfile {

/// The CSV files that a sweep file names.
class TableFiles {
 public:
  using Texts = std::map<std::string, std::string>;  // by the name as typed

  /// Those that a results file stored.
  explicit TableFiles(Texts stored = {}) : texts_(std::move(stored)) {}
  /// Those on disk, relative to the sweep file.
  static TableFiles beside(const std::filesystem::path& sweep_file);

  /// A sweep file, with each table's rows in place of its name.
  YamlNode::Pointer put_into(const YamlNode::Pointer& sweep, Mistakes& mistakes);
  /// Of all that were named so far.
  [[nodiscard]] const Texts& texts() const { return texts_; }

 private:
  YamlNode::Pointer with_rows(const YamlNode::Pointer& node, const std::string& path,
                              Mistakes& mistakes);
  YamlNode::Pointer rows_of(const YamlNode::Entry& entry, Mistakes& mistakes);

  Texts texts_;
  std::optional<std::filesystem::path> folder_;
};

/// It stops soon after `most` bytes. Empty, with errno set, if it is unreadable.
std::optional<std::string> read_start_of(const std::filesystem::path& path, std::size_t most);

}  // namespace blinksweep::sweepfile
