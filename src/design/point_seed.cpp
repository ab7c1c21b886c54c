#include "blinksweep/design/point_seed.hpp"

#include <fmt/format.h>

#include <boost/crc.hpp>
#include <map>
#include <string>

#include "blinksweep/design/agreement.hpp"
#include "blinksweep/model/parameter_key.hpp"
#include "blinksweep/model/protocol_parameters.hpp"

namespace blinksweep::design {
namespace {

/// A draft must have the networks of the exact run that it stands for, and the settings of a
/// measure simulate nothing.
bool decides_noise(const model::ParameterKey& key) {
  return key.row->affects <= model::Affects::readout && key.name() != "draft.trials";
}

/// A phase's value counts only where it differs from the point's, whether it was typed or not.
std::map<std::string, std::string> changes_from_published(const model::Parameters& point) {
  std::map<std::string, std::string> changes;
  for (const model::ParameterKey& key : model::every_parameter(point)) {
    const double value = key.get(point);
    const double unchanged = key.is_plain() ? key.row->standard : key.plain().get(point);
    if (!decides_noise(key) || (key.turn == 0 && agree(value, unchanged))) continue;
    changes[key.name()] = key.is_choice() ? key.text(value) : fmt::format("{:.11e}", value + 0.0);
  }
  return changes;
}

}  // namespace

std::uint64_t point_seed(std::uint64_t sweep_seed, const model::Parameters& point) {
  if (point.noise == model::Noise::shared && point.replicate == 0) return sweep_seed;
  std::string text = fmt::format("{} {}", sweep_seed, point.replicate);
  if (point.noise == model::Noise::per_point) {
    for (const auto& [name, value] : changes_from_published(point))
      text += fmt::format(" {}={}", name, value);
  }
  // The generator does the mixing, so the seeds need only differ. This is CRC-64/XZ.
  boost::crc_optimal<64, 0x42F0E1EBA9EA3693, UINT64_MAX, UINT64_MAX, true, true> crc;
  crc.process_bytes(text.data(), text.size());
  return crc.checksum();
}

}  // namespace blinksweep::design
