#pragma once

#include <cstddef>
#include <span>
#include <vector>

#include "blinksweep/design/design.hpp"

namespace blinksweep::design {

/// Tasks that run as one simulation: one realization of points whose granular layers are alike.
using Job = std::span<const std::size_t>;

struct Jobs {
  std::vector<std::size_t> tasks;
  std::vector<std::size_t> ends;  // in `tasks`, for each job

  [[nodiscard]] std::size_t size() const { return ends.size(); }
  [[nodiscard]] Job operator[](std::size_t job) const {
    return Job(tasks).first(ends[job]).subspan(job == 0 ? 0 : ends[job - 1]);
  }
  void add(Job job) {
    tasks.insert(tasks.end(), job.begin(), job.end());
    ends.push_back(tasks.size());
  }
};

/// Close to proportional to the time of a step; the unit is one granule cell's step.
struct StepCost {
  double layer;
  double readout;
};
StepCost step_cost(const model::Parameters& point);

/// Which of a design's tasks can share a granular layer, and what that saves.
class Sharing {
 public:
  explicit Sharing(const Design& design);

  /// Points of one family give the granular layer the same seed and values, trial by trial.
  /// Families count from 0.
  [[nodiscard]] std::size_t family_of(std::size_t point) const { return points_[point].family; }

  /// The fewest jobs that hold the tasks, one realization after another. A job's shortest task is
  /// its first.
  [[nodiscard]] Jobs group(std::vector<std::size_t> tasks) const;

  /// In the unit of StepCost.
  [[nodiscard]] double cost(Job job) const;
  [[nodiscard]] double cost(const Jobs& jobs) const;
  /// The part of that which is the granular layer's.
  [[nodiscard]] double layer_cost(Job job) const;

 private:
  struct Point {
    std::size_t family;
    double granular_cost;
    double readout_cost;
    int trials;
  };
  [[nodiscard]] const Point& point_of(std::size_t task) const {
    return points_[task / realizations_];
  }

  std::size_t realizations_;
  std::vector<Point> points_;
};

}  // namespace blinksweep::design
