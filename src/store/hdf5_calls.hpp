#pragma once

#include <hdf5.h>

#include <string>

#include "blinksweep/store/hdf5.hpp"

namespace blinksweep::store {

static_assert(std::is_same_v<hid_t, std::int64_t>);

/// Throws SystemError: "cannot ACTION NAME: CAUSE".
[[noreturn]] void fail(const char* action, const std::string& name);

template <class Result>
Result checked(Result result, const char* action, const std::string& name) {
  if (result < 0) fail(action, name);
  return result;
}

/// For handles that only describe something in memory.
inline Handle own(hid_t id, Handle::Closer closer) {
  return {checked(id, "prepare", "an HDF5 call"), closer};
}

/// The type in memory for a stored type of numbers. Throws SystemError for any other.
Handle number_type(const Handle& stored, const std::string& name);
Handle text_type(std::size_t length);
Handle variable_text_type();
Handle dataspace(const Shape& shape);

}  // namespace blinksweep::store
