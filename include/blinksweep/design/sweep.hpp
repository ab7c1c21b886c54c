#pragma once

#include <functional>
#include <optional>
#include <string>
#include <vector>

#include "blinksweep/design/design.hpp"
#include "blinksweep/design/fit_plan.hpp"

namespace blinksweep::design {

/// A sweep as the user gave it.
struct SweepSource {
  std::string text;                    // as typed, in UTF-8
  std::vector<std::string> overrides;  // each NAME=VALUE

  bool operator==(const SweepSource&) const = default;
};

/// A sweep as an addition to a results file.
struct Continuation {
  Design design;                         // the sweep's own points, in the file's order of axes
  std::vector<std::string> differences;  // what forbids adding them
};

struct Sweep {
  SweepSource source;
  Design design;
  std::vector<std::string> notes;  // where it was not taken word for word
  std::optional<FitPlan> fit;
  /// Takes a file's design and sweep files. The reader of sweep files sets it, since it must read
  /// those.
  std::function<Continuation(const Design&, const std::vector<SweepSource>&)> continuation_of = {};
};

}  // namespace blinksweep::design
