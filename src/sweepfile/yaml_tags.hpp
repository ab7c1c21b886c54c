#pragma once

#include <string>

#include "sweepfile/yaml_tree.hpp"

/// The tags, such as !!python/tuple, that other programs write. Each is given in the parser's form.
namespace blinksweep::sweepfile {

/// What the tag stands for and what to write instead, or empty if it can be read.
std::string unreadable_tag_fault(const std::string& tag);

/// Gives a whole node the form that its readable tag states, with a map's keys and values in turn
/// as its items. Returns what is wrong, or nothing.
std::string apply_tag(const std::string& tag, YamlNode& node);

/// yaml-cpp cannot get past such a value in a list, and then blames the indentation.
bool is_binary_tag(const std::string& tag);

}  // namespace blinksweep::sweepfile
