#pragma once

#include <string>
#include <vector>

/// What format 1 holds, in its order. These lists never change: the tables may then be reordered
/// and added to, and old files, shards and scripts do not notice.
namespace blinksweep::design::first_release {

/// Every file has these. Their order decides which shard owns a task.
const std::vector<std::string>& parameters();

/// Every record has these. Their order is that of the checksum.
const std::vector<std::string>& datasets();

/// The last measure whose CSV columns stand before the correlations'.
inline constexpr const char* last_measure = "late_ltp";

}  // namespace blinksweep::design::first_release
