#pragma once

namespace blinksweep::model {

/// Rises whenever the same parameters and seed would give other bits, so that results of two
/// versions are never mixed in one file. tests/cli/test_golden.py fails until it does.
inline constexpr int model_version = 1;

}  // namespace blinksweep::model
