#pragma once

#include <string>
#include <vector>

namespace blinksweep::model {

/// What this build can run on this processor, best first: "avx512", "avx2", "portable" ...
std::vector<std::string> available_instruction_sets();

/// The one that the simulation's kernels run on now.
std::string instruction_set();

/// Overrides the choice, for the whole process. Throws InputError if it is not available.
void use_instruction_set(const std::string& name);

}  // namespace blinksweep::model
