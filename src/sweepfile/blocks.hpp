#pragma once

#include <optional>
#include <string>
#include <vector>

#include "sweepfile/name_reader.hpp"
#include "sweepfile/sweep_settings.hpp"

/// The readers of `derived` and `sample`. What is wrong is left out, and goes to `mistakes`.
namespace blinksweep::sweepfile {

std::optional<SweepSettings::Derived> read_formula(const model::ParameterKey& parameter,
                                                   const YamlNode::Entry& entry,
                                                   Mistakes& mistakes);

SweepSettings::Sample read_sample(const YamlNode::Entry& block, NameReader& names,
                                  Mistakes& mistakes);

/// The ranges of a section, with their starts if `optional_keys` allow them.
std::vector<SweepSettings::Ranged> read_ranges(const YamlNode::Entry* section,
                                               const std::vector<std::string>& optional_keys,
                                               NameReader& names, Mistakes& mistakes);

/// Sets one of the blocks' counts, such as `sample.count`. False if the name is none of them.
bool override_block_count(const YamlNode::Entry& entry, SweepSettings& settings,
                          Mistakes& mistakes);

}  // namespace blinksweep::sweepfile
