#pragma once

#include <functional>
#include <string>

namespace blinksweep {

/// Passes a message to the user. Only the command line knows how to show one.
using Notify = std::function<void(const std::string&)>;

}  // namespace blinksweep
