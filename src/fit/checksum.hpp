#pragma once

#include <boost/crc.hpp>
#include <cstdint>

namespace blinksweep::fit {

/// CRC-64/XZ.
using Checksum = boost::crc_optimal<64, 0x42F0E1EBA9EA3693, UINT64_MAX, UINT64_MAX, true, true>;

}  // namespace blinksweep::fit
