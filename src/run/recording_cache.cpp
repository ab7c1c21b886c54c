#include "blinksweep/run/recording_cache.hpp"

#include <algorithm>
#include <set>
#include <utility>

#include "blinksweep/model/parameter_table.hpp"
#include "blinksweep/model/protocol_parameters.hpp"
#include "blinksweep/model/trial_reuse.hpp"

namespace blinksweep::run {

std::vector<double> recording_key(const model::Parameters& point) {
  const model::Protocol protocol(point);
  std::vector<double> key = model::values_affecting(model::Affects::measures, point);
  key.push_back(model::simulated_trials(protocol));
  if (point.noise == model::Noise::per_point) {  // then the readout's values decide the seed too
    const std::vector<double> all = model::values_of(point);
    key.insert(key.end(), all.begin(), all.end());
  }
  for (const auto& [from_trial, values] : protocol.granular_values()) {
    key.push_back(from_trial);
    key.insert(key.end(), values.begin(), values.end());
  }
  return key;
}

double RecordingCache::bytes(const model::Parameters& point) {
  return model::Simulation::recording_bytes(model::Protocol(point)) +
         measures::TaskMeasures::bytes({&point, 1});
}

std::optional<RecordingCache::Key> RecordingCache::key_of(std::span<const model::Parameters> points,
                                                          model::Seed seed) const {
  if (seed.realization >= realizations_ || !model::is_draft(points.front())) return std::nullopt;
  std::vector<double> key = recording_key(points.front());
  const auto differs = [&](const model::Parameters& point) { return recording_key(point) != key; };
  if (std::ranges::any_of(points.subspan(1), differs)) return std::nullopt;
  return Key{seed.value, seed.realization, std::move(key)};
}

RecordingCache::Entry RecordingCache::find(std::span<const model::Parameters> points,
                                           model::Seed seed) const {
  const std::optional<Key> key = key_of(points, seed);
  const auto found = key ? entries_.find(*key) : entries_.end();
  return found == entries_.end() ? Entry() : found->second.first;
}

void RecordingCache::offer(std::span<const model::Parameters> points, model::Seed seed,
                           const Entry& entry) {
  const std::optional<Key> key = key_of(points, seed);
  if (!key || !entry.recording) return;
  const double size = bytes(points.front());
  if (size <= free_bytes_ && entries_.try_emplace(*key, entry, size).second) free_bytes_ -= size;
}

void RecordingCache::keep_only_those_of(const design::Design& design) {
  if (entries_.empty()) return;
  std::set<std::vector<double>> wanted;
  for (std::size_t point = 0; point < design.points(); ++point)
    wanted.insert(recording_key(design.parameters(point)));
  std::erase_if(entries_, [&](const auto& entry) {
    const bool unwanted = !wanted.contains(std::get<2>(entry.first));
    if (unwanted) free_bytes_ += entry.second.second;
    return unwanted;
  });
}

}  // namespace blinksweep::run
