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
  /// By the values of `measure.*` that they were made for.
  using Granular = std::map<std::vector<double>, std::vector<std::shared_ptr<GranularMeasure>>>;

  /// A draft that is handed a recording is also handed the measures that `heard` it being made.
  TaskMeasures(std::vector<model::Parameters> points, model::Seed seed, Granular heard = {});

  [[nodiscard]] model::Observers observers() const;
  /// Ask when the point's last step has been heard, and no later one.
  [[nodiscard]] Measurements results(std::size_t point) const;

  [[nodiscard]] const Granular& granular() const { return granular_; }

  /// An upper estimate of the memory that they hold.
  static double bytes(std::span<const model::Parameters> points);

 private:
  std::vector<model::Parameters> points_;
  Granular granular_;
  std::vector<std::vector<std::unique_ptr<ReadoutMeasure>>> by_readout_;
};

}  // namespace blinksweep::measures
