#pragma once

#include <vector>

#include "sweepfile/name_reader.hpp"
#include "sweepfile/sweep_settings.hpp"

/// The readers of `protocol` and of cycles. What is wrong goes to `mistakes`.
namespace blinksweep::sweepfile {

/// Notes the phases in `settings`, and hands each of their values to `fix` under its full name.
void read_protocol(const YamlNode::Entry& block, const NameReader::Visit& fix,
                   SweepSettings& settings, Mistakes& mistakes);

/// Whether this is an interval that is given as {cycle: [...]} or {random: [...]}.
bool is_cycle(const model::ParameterKey& parameter, const YamlNode& node);
struct Cycle {
  std::vector<Value> turns;  // empty if any of it is wrong
  bool random = false;
};
Cycle read_cycle(const model::ParameterKey& interval, const YamlNode::Entry& entry,
                 Mistakes& mistakes);

}  // namespace blinksweep::sweepfile
