#pragma once

#include <cstddef>
#include <optional>
#include <set>

#include "blinksweep/design/formulas.hpp"
#include "sweepfile/sweep_settings.hpp"

namespace blinksweep::sweepfile {

/// Works out a point's derived values, and reports what is wrong with the point as a whole.
class PointChecker {
 public:
  PointChecker(const SweepSettings& settings, Mistakes& mistakes);

  /// `varied` says where the values that set this point apart were typed.
  void complete(model::Parameters& parameters, const SweepSettings::Values& varied,
                std::size_t point);

 private:
  void report_conflicts(const model::Parameters& parameters, const SweepSettings::Values& varied);

  const SweepSettings& settings_;
  Mistakes& mistakes_;
  SweepSettings::Values derived_;             // for their places
  std::optional<design::Formulas> formulas_;  // empty if their values would only mislead
  std::set<model::ParameterKey> failed_;
};

}  // namespace blinksweep::sweepfile
