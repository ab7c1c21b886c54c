#pragma once

#include "sweepfile/name_reader.hpp"
#include "sweepfile/sweep_settings.hpp"

namespace blinksweep::sweepfile {

/// Reads the block `points` or `members` into the settings. Rows that are wrong are left out.
void read_listed_rows(const YamlNode::Entry& block, const NameReader& names,
                      SweepSettings& settings, Mistakes& mistakes);

/// The block `as_axes` names columns of `points`. Those are known only once the whole file is read.
void read_as_axes(const YamlNode::Entry& block, SweepSettings& settings, Mistakes& mistakes);
void check_as_axes(const SweepSettings& settings, Mistakes& mistakes);

}  // namespace blinksweep::sweepfile
