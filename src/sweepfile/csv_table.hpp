#pragma once

#include <string>

#include "sweepfile/mistakes.hpp"
#include "sweepfile/yaml_tree.hpp"

namespace blinksweep::sweepfile {

/// A CSV file as the list of rows that could have been typed under `block`: points, members or
/// targets. `file` is its place as a whole. Gives up if its layout or a number is ambiguous.
YamlNode::Pointer read_csv_table(const std::string& text, const std::string& block, Place file,
                                 Mistakes& mistakes);

}  // namespace blinksweep::sweepfile
