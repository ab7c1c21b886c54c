#pragma once

#include <functional>
#include <span>
#include <string>

#include "blinksweep/results/drafts.hpp"
#include "blinksweep/summary/summary.hpp"

/// What a summary says of its drafts. For exact results it adds nothing.
namespace blinksweep::summary {

results::DraftCount drafts_in(const Summary& summary, const PointGroup& group);

/// What follows a heading of the group's statistics: " (draft)", " (drafts and exact)" or nothing.
const char* draft_mark(const Summary& summary, const PointGroup& group);

/// Answers for the exact curves and for the drafts apart, and says which is which. If the sweep
/// has drafts of its exact points, how the two compare comes first.
std::string answer_by_kind(
    const Summary& summary,
    const std::function<std::string(std::span<const PooledCurve>)>& answer_for);

/// Needs the curves and the sensitivities. Its caveat goes before the others.
void add_draft_warnings(Summary& summary);

}  // namespace blinksweep::summary
