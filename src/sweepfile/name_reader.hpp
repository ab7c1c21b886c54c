#pragma once

#include <functional>
#include <map>
#include <string>
#include <vector>

#include "blinksweep/model/parameter_key.hpp"
#include "sweepfile/yaml_tree.hpp"

namespace blinksweep::sweepfile {

inline const std::vector<std::string> top_names{"preset",   "seed", "realizations", "parameters",
                                                "protocol", "axes", "points",       "derived",
                                                "sample",   "fit",  "members",      "as_axes"};

/// Finds the parameters in a section, whether their names are dotted or nested, and reports names
/// that are unknown or that it has met before.
class NameReader {
 public:
  using Entry = YamlNode::Entry;
  using Visit = std::function<void(const model::ParameterKey&, const Entry&)>;

  /// In an override, a name may also be one of the top level's.
  explicit NameReader(Mistakes& mistakes, bool overriding = false)
      : mistakes_(&mistakes), overriding_(overriding) {}

  bool is_first(const Entry& entry);
  void walk_section(const Entry& section, const Visit& visit);
  void walk(const Entry& entry, const Visit& visit);
  void unknown_at_top(const Entry& entry) const { unknown_name(entry, true); }

  /// Reports a parameter that must be the same at every point.
  [[nodiscard]] bool may_vary(const model::ParameterKey& parameter, Place place) const;

 private:
  void unknown_name(const Entry& entry, bool at_top) const;

  Mistakes* mistakes_;
  bool overriding_;
  std::map<std::string, Place> given_;
};

}  // namespace blinksweep::sweepfile
