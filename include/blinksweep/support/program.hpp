#pragma once

namespace blinksweep {

const char* program_version();
/// Ends in "-dirty" if the source had uncommitted changes; "unknown" outside a git checkout.
const char* program_commit();

}  // namespace blinksweep
