#include "blinksweep/results/drafts.hpp"

namespace blinksweep::results {

DraftCount count_drafts(const design::Design& design) {
  DraftCount count;
  for (std::size_t point = 0; point < design.points(); ++point)
    count.add(model::is_draft(design.parameters(point)));
  return count;
}

void write_draft_attribute(const store::File& file, DraftCount count) {
  file.set_text("draft", count.mixed() ? "mixed" : count.any() ? "yes" : "no");
}

}  // namespace blinksweep::results
