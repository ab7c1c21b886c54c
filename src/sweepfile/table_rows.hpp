#pragma once

#include <optional>
#include <string>
#include <vector>

#include "sweepfile/yaml_tree.hpp"

namespace blinksweep::sweepfile {

/// The rows of a table, such as `points`. It is a list of rows, a single row, or a data frame as R
/// and pandas write one. Empty, with a mistake, if its columns do not line up. A map with a single
/// value under `row_name` is a single row, whatever lists it has.
std::optional<std::vector<YamlNode::Pointer>> read_rows(const YamlNode::Entry& table,
                                                        const std::string& row_name,
                                                        Mistakes& mistakes);

}  // namespace blinksweep::sweepfile
