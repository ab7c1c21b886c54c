#include "store/hdf5_calls.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <numeric>
#include <string_view>

#include "blinksweep/support/errors.hpp"

namespace blinksweep::store {
namespace {

/// The innermost entry of HDF5's error stack, cut down to the system's own words if it has any.
std::string plain_cause() {
  std::string cause = "an error in HDF5";
  const auto innermost = [](unsigned depth, const H5E_error2_t* entry, void* text) -> herr_t {
    if (depth == 0 && entry->desc != nullptr) *static_cast<std::string*>(text) = entry->desc;
    return 0;
  };
  H5Ewalk2(H5E_DEFAULT, H5E_WALK_UPWARD, innermost, &cause);

  constexpr std::string_view marker = "error message = '";
  const std::size_t start = cause.find(marker);
  if (start != std::string::npos) {
    cause.erase(0, start + marker.size());
    return cause.substr(0, cause.find('\''));
  }
  return cause.starts_with("truncated file") ? "it is truncated"
                                             : cause.substr(0, cause.find('\n'));
}

}  // namespace

void fail(const char* action, const std::string& name) {
  throw SystemError(fmt::format("cannot {} {}: {}", action, name, plain_cause()));
}

std::size_t element_count(const Shape& shape) {
  return std::accumulate(shape.begin(), shape.end(), std::size_t{1}, std::multiplies<>());
}

hid_t native_type(Element element) {
  switch (element) {
    case Element::float32:
      return H5T_NATIVE_FLOAT;
    case Element::float64:
      return H5T_NATIVE_DOUBLE;
    case Element::uint32:
      return H5T_NATIVE_UINT32;
    case Element::int64:
      return H5T_NATIVE_INT64;
    case Element::uint64:
      return H5T_NATIVE_UINT64;
    default:
      return H5T_NATIVE_INT8;
  }
}

Handle number_type(const Handle& stored, const std::string& name) {
  const H5T_class_t kind = H5Tget_class(stored.id());
  if (kind != H5T_INTEGER && kind != H5T_FLOAT && kind != H5T_ENUM)
    throw SystemError(name + " does not hold numbers");
  return {checked(H5Tget_native_type(stored.id(), H5T_DIR_ASCEND), "read", name), H5Tclose};
}

Handle text_type(std::size_t length) {
  Handle type = own(H5Tcopy(H5T_C_S1), H5Tclose);
  checked(H5Tset_size(type.id(), std::max<std::size_t>(1, length)), "size", "a text");
  checked(H5Tset_strpad(type.id(), H5T_STR_NULLPAD), "pad", "a text");
  checked(H5Tset_cset(type.id(), H5T_CSET_UTF8), "encode", "a text");
  return type;
}

Handle variable_text_type() {
  Handle type = own(H5Tcopy(H5T_C_S1), H5Tclose);
  checked(H5Tset_size(type.id(), H5T_VARIABLE), "size", "a text");
  checked(H5Tset_cset(type.id(), H5T_CSET_UTF8), "encode", "a text");
  return type;
}

Handle dataspace(const Shape& shape) {
  if (shape.empty()) return own(H5Screate(H5S_SCALAR), H5Sclose);
  const std::vector<hsize_t> sizes(shape.begin(), shape.end());
  return own(H5Screate_simple(static_cast<int>(sizes.size()), sizes.data(), nullptr), H5Sclose);
}

std::string hdf5_version() {
  unsigned major = 0;
  unsigned minor = 0;
  unsigned release = 0;
  checked(H5get_libversion(&major, &minor, &release), "read", "HDF5's version");
  return fmt::format("{}.{}.{}", major, minor, release);
}

}  // namespace blinksweep::store
