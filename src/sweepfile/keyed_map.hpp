#pragma once

#include <optional>
#include <string>
#include <vector>

#include "blinksweep/design/range.hpp"
#include "sweepfile/sweep_values.hpp"

namespace blinksweep::sweepfile {

/// A map with a fixed set of keys, such as a range. What is wrong with it goes to `mistakes`.
class KeyedMap {
 public:
  struct Form {
    std::string noun;  // "range"
    std::vector<std::string> required;
    std::vector<std::string> optional = {};
  };

  /// `owner` opens its messages, if it is not empty.
  KeyedMap(const YamlNode& node, Place place, std::string owner, Form form, Mistakes& mistakes);

  /// It is a map with every required key, and no unknown one.
  [[nodiscard]] bool valid() const { return valid_; }
  [[nodiscard]] const YamlNode::Entry* find(const std::string& key) const {
    return node_.find(key);
  }
  /// Empty if the key is absent, or its value wrong.
  [[nodiscard]] std::optional<Value> read(const std::string& key,
                                          const model::ParameterKey& as) const;
  /// From `from`, `to` and `scale`. Empty if the map is not sound.
  [[nodiscard]] std::optional<design::Range> range_of(const model::ParameterKey& parameter) const;
  void refuse(const std::string& cause) const;

 private:
  const YamlNode& node_;
  Place place_;
  std::string owner_;
  Mistakes& mistakes_;
  bool valid_ = true;
};

}  // namespace blinksweep::sweepfile
