#pragma once

#include <array>
#include <cstddef>

namespace blinksweep::design {

/// One of `count` parts of a sweep, which jobs run apart from one another.
struct Shard {
  /// What is dealt out. Whole realizations let a shard's points share their granular layers.
  enum class Unit { task, realization };
  static constexpr std::array unit_names{"task", "realization"};

  std::size_t index = 0;
  std::size_t count = 1;
  Unit unit = Unit::task;

  [[nodiscard]] const char* unit_name() const {
    return unit_names.at(static_cast<std::size_t>(unit));
  }

  /// Deals the tasks out in turn, one realization after another, so shards differ by at most one
  /// task and adding realizations moves none. Each realization starts one point further on, so
  /// that a costly point does not fall to the same shard every time.
  [[nodiscard]] bool owns(std::size_t point, std::size_t realization, std::size_t points) const {
    if (unit == Unit::realization) return realization % count == index;
    return (realization * points + (point + realization) % points) % count == index;
  }

  bool operator==(const Shard&) const = default;
};

}  // namespace blinksweep::design
