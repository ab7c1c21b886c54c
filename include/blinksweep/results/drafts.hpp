#pragma once

#include <cstddef>

#include "blinksweep/design/design.hpp"
#include "blinksweep/store/hdf5.hpp"

namespace blinksweep::results {

/// How many of some points are drafts.
struct DraftCount {
  std::size_t drafts = 0;
  std::size_t points = 0;

  void add(bool draft) {
    drafts += draft ? 1 : 0;
    ++points;
  }
  [[nodiscard]] bool any() const { return drafts > 0; }
  [[nodiscard]] bool mixed() const { return drafts > 0 && drafts < points; }
};

DraftCount count_drafts(const design::Design& design);

/// The root attribute `draft`: "no", "yes" or "mixed". It is for people and their scripts. The
/// program itself goes by the parameters, since old files lack it.
void write_draft_attribute(const store::File& file, DraftCount count);

}  // namespace blinksweep::results
