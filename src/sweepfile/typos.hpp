#pragma once

#include <string>

#include "sweepfile/yaml_tree.hpp"

/// Typos that YAML reads as something else. Each text is empty if there is no such typo.
namespace blinksweep::sweepfile {

/// "'from:0.01' needs a space after the colon; ..."
std::string missing_space(const std::string& text);

/// "1000" for 1,000 or 1 000 or 1_000.
std::string without_separators(const std::string& text);

/// For digits that a bare comma has cut in two, as in `[0,5]`.
std::string split_number(const std::string& before, const std::string& after);

/// In `{p_c: 0,5}` YAML sees a name 5, and in `{p_c:0.5}` a name p_c:0.5. True if it reported one.
bool is_typo(const YamlNode::Entry& entry, Mistakes& mistakes);

}  // namespace blinksweep::sweepfile
