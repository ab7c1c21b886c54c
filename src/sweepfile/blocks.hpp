#pragma once

#include <optional>

#include "sweepfile/name_reader.hpp"
#include "sweepfile/sweep_settings.hpp"

/// The readers of `derived`, `sample` and `fit`. What is wrong is left out, and goes to `mistakes`.
namespace blinksweep::sweepfile {

std::optional<SweepSettings::Derived> read_formula(const model::ParameterKey& parameter,
                                                   const YamlNode::Entry& entry,
                                                   Mistakes& mistakes);

SweepSettings::Sample read_sample(const YamlNode::Entry& block, NameReader& names,
                                  Mistakes& mistakes);

SweepSettings::Fit read_fit(const YamlNode::Entry& block, Mistakes& mistakes);

/// Sets one of the blocks' counts, such as `sample.count`. False if the name is none of them.
bool override_block_count(const YamlNode::Entry& entry, SweepSettings& settings,
                          Mistakes& mistakes);

}  // namespace blinksweep::sweepfile
