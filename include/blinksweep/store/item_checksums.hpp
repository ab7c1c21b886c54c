#pragma once

#include <string>
#include <vector>

#include "blinksweep/store/hdf5.hpp"

/// Checksums of the items of a file that never change once it is built. An item is a dataset, named
/// by its path, or an attribute, named PATH@NAME. The root's path is empty.
namespace blinksweep::store {

/// Adds the group `checksums`, for all that the file holds by now, but for the labels of datasets.
/// `left_out` names datasets, and groups whose datasets are all left out.
void write_item_checksums(const File& file, const std::vector<std::string>& left_out);

/// The items that are gone, or no longer match their checksum. A file without checksums has none.
std::vector<std::string> damaged_items(const File& file);

/// Throws SystemError, which names them, unless there are none.
void require_no_damage(const std::vector<std::string>& damaged);

}  // namespace blinksweep::store
