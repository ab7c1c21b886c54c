#pragma once

#include <cstddef>
#include <map>
#include <memory>
#include <span>
#include <vector>

#include "blinksweep/measures/measure.hpp"
#include "blinksweep/model/observer.hpp"
#include "blinksweep/model/parameters.hpp"
#include "blinksweep/model/random.hpp"

namespace blinksweep::measures {

/// Every observer that the table of measures names, for the points of one simulation.
class TaskMeasures {
 public:
  TaskMeasures(std::vector<model::Parameters> points, model::Seed seed);

  [[nodiscard]] model::Observers observers() const;
  /// Ask when the point's last step has been heard, and no later one.
  [[nodiscard]] Measurements results(std::size_t point) const;

  /// An upper estimate of the memory that they hold.
  static double bytes(std::span<const model::Parameters> points);

 private:
  std::vector<model::Parameters> points_;
  /// By the values of `measure.*` that they were made for.
  std::map<std::vector<double>, std::vector<std::unique_ptr<GranularMeasure>>> granular_;
  std::vector<std::vector<std::unique_ptr<ReadoutMeasure>>> by_readout_;
};

}  // namespace blinksweep::measures
