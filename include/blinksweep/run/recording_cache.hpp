#pragma once

#include <cstddef>
#include <cstdint>
#include <map>
#include <memory>
#include <optional>
#include <span>
#include <tuple>
#include <utility>
#include <vector>

#include "blinksweep/design/design.hpp"
#include "blinksweep/measures/task_measures.hpp"
#include "blinksweep/model/simulation.hpp"

namespace blinksweep::run {

/// Drafts whose keys are equal record the same spikes of a realization, and measure them alike.
std::vector<double> recording_key(const model::Parameters& point);

/// The recordings that a rank keeps from one job to the next. A fit comes back to each in turn, so
/// once the cache is full it keeps what it has.
class RecordingCache {
 public:
  /// Of a rank's memory. A job may take half.
  static constexpr double share_of_memory = 0.25;
  /// An upper estimate of one entry's memory.
  static double bytes(const model::Parameters& point);

  /// It takes those of the first `realizations`, up to so many bytes. By default it takes none.
  explicit RecordingCache(std::size_t realizations = 0, double most_bytes = 0)
      : realizations_(realizations), free_bytes_(most_bytes) {}

  struct Entry {
    std::shared_ptr<const model::Recording> recording;
    measures::TaskMeasures::Granular measures;
  };
  /// Empty unless one serves all the points.
  [[nodiscard]] Entry find(std::span<const model::Parameters> points, model::Seed seed) const;
  void offer(std::span<const model::Parameters> points, model::Seed seed, const Entry& entry);
  void keep_only_those_of(const design::Design& design);

 private:
  using Key = std::tuple<std::uint64_t, std::uint32_t, std::vector<double>>;
  [[nodiscard]] std::optional<Key> key_of(std::span<const model::Parameters> points,
                                          model::Seed seed) const;

  std::size_t realizations_;
  double free_bytes_;
  std::map<Key, std::pair<Entry, double>> entries_;  // each with its bytes
};

}  // namespace blinksweep::run
