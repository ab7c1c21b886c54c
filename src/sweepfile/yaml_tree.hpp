#pragma once

#include <cstddef>
#include <memory>
#include <string>
#include <vector>

#include "sweepfile/mistakes.hpp"

namespace blinksweep::sweepfile {

/// YAML as it was typed. yaml-cpp's own tree hides repeated keys, merge keys and later documents,
/// and reads numbers by C's rules, so this one is built from its parser's events.
struct YamlNode {
  using Pointer = std::shared_ptr<const YamlNode>;
  enum class Kind { nothing, scalar, list, map };

  struct Entry {
    std::string key;  // in lower case
    Place place;
    Pointer value;
    bool merged = false;  // from a `<<` key, so it yields to any other
  };

  Kind kind = Kind::nothing;
  Place place;
  std::string text;
  std::size_t position = 0;  // of its first character
  std::vector<Pointer> items;
  std::vector<Entry> entries;
  // With aliases expanded.
  std::size_t size = 1;
  std::size_t depth = 1;
  std::size_t text_bytes = 0;

  [[nodiscard]] const Entry* find(const std::string& key) const;
};

inline constexpr std::size_t most_file_bytes = 2'000'000;
inline constexpr std::size_t most_nesting = 16;
inline constexpr std::size_t most_yaml_nodes = 1'000'000;
inline constexpr std::size_t most_expanded_bytes = 20'000'000;

/// Text that a results file stored is read as the release that accepted it did: that ignored the
/// tags that it could not read, and had no limit on expanded text.
enum class Origin { typed, stored };

/// `override` says which --set the text comes from, or is negative for the file.
YamlNode::Pointer parse_yaml(const std::string& text, int override, Origin origin,
                             Mistakes& mistakes);

}  // namespace blinksweep::sweepfile
