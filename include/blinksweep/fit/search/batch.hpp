#pragma once

#include <cstddef>
#include <map>
#include <set>
#include <vector>

#include "blinksweep/fit/search/fit_state.hpp"

namespace blinksweep::fit {

/// Tasks of a fit that can run side by side. They are some of those of an ordinary design, whose
/// axes are all that the fit sets.
class Batch {
 public:
  explicit Batch(const Problem& problem);

  void add(const model::Parameters& parameters, std::size_t realization);

  [[nodiscard]] const design::Design& design() const { return design_; }
  [[nodiscard]] std::vector<std::size_t> tasks() const { return {tasks_.begin(), tasks_.end()}; }
  [[nodiscard]] std::size_t size() const { return tasks_.size(); }

 private:
  design::Design design_;
  std::map<std::vector<double>, std::size_t> points_;
  std::set<std::size_t> tasks_;
};

}  // namespace blinksweep::fit
