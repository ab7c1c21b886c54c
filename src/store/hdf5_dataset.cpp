#include <hdf5_hl.h>

#include <algorithm>

#include "blinksweep/support/errors.hpp"
#include "store/hdf5_calls.hpp"

namespace blinksweep::store {
namespace {

std::size_t text_length(hid_t dataset) {
  return H5Tget_size(own(H5Dget_type(dataset), H5Tclose).id());
}

bool has_variable_texts(hid_t dataset) {
  return H5Tis_variable_str(own(H5Dget_type(dataset), H5Tclose).id()) > 0;
}

std::vector<std::string> take_texts(const std::vector<char*>& allocated) {
  std::vector<std::string> texts;
  for (char* text : allocated) {
    texts.emplace_back(text == nullptr ? "" : text);
    H5free_memory(text);
  }
  return texts;
}

}  // namespace

Shape Dataset::shape() const {
  const Handle space = own(H5Dget_space(handle_.id()), H5Sclose);
  std::vector<hsize_t> sizes(
      static_cast<std::size_t>(checked(H5Sget_simple_extent_ndims(space.id()), "measure", name_)));
  checked(H5Sget_simple_extent_dims(space.id(), sizes.data(), nullptr), "measure", name_);
  return {sizes.begin(), sizes.end()};
}

std::size_t Dataset::slice_size(const Shape& at) const {
  Shape slice = shape();
  std::fill_n(slice.begin(), std::min(at.size(), slice.size()), 1);
  return element_count(slice);
}

/// The dataspaces in memory and in the file.
std::pair<Handle, Handle> Dataset::select(const Shape& at, std::size_t count) const {
  Shape slice = shape();
  std::fill_n(slice.begin(), std::min(at.size(), slice.size()), 1);
  if (slice.empty() || at.size() > slice.size() || element_count(slice) != count) {
    throw SystemError(name_ + " does not have the expected shape");
  }
  std::vector<hsize_t> start(at.begin(), at.end());
  start.resize(slice.size());
  const std::vector<hsize_t> sizes(slice.begin(), slice.end());
  Handle in_file = own(H5Dget_space(handle_.id()), H5Sclose);
  checked(H5Sselect_hyperslab(in_file.id(), H5S_SELECT_SET, start.data(), nullptr, sizes.data(),
                              nullptr),
          "select from", name_);
  return {dataspace(slice), std::move(in_file)};
}

void Dataset::write_as(std::int64_t type, const void* values, std::size_t count,
                       const Shape& at) const {
  if (count == 0) return;
  const auto [in_memory, in_file] = select(at, count);
  checked(H5Dwrite(handle_.id(), type, in_memory.id(), in_file.id(), H5P_DEFAULT, values), "write",
          name_);
}

void Dataset::read_as(std::int64_t type, void* values, std::size_t count, const Shape& at) const {
  if (count == 0) return;
  const auto [in_memory, in_file] = select(at, count);
  checked(H5Dread(handle_.id(), type, in_memory.id(), in_file.id(), H5P_DEFAULT, values), "read",
          name_);
}

void Dataset::write_texts(const std::vector<std::string>& texts, const Shape& at) const {
  const std::size_t length = text_length(handle_.id());
  std::string packed(texts.size() * length, '\0');
  for (std::size_t i = 0; i < texts.size(); ++i) texts[i].copy(&packed[i * length], length);
  write_as(text_type(length).id(), packed.data(), texts.size(), at);
}

std::vector<std::string> Dataset::read_texts(const Shape& at) const {
  const std::size_t count = slice_size(at);
  if (has_variable_texts(handle_.id())) {
    std::vector<char*> allocated(count);
    read_as(variable_text_type().id(), static_cast<void*>(allocated.data()), count, at);
    return take_texts(allocated);
  }
  const std::size_t length = text_length(handle_.id());
  std::string packed(count * length, '\0');
  read_as(text_type(length).id(), packed.data(), count, at);
  std::vector<std::string> texts;
  for (std::size_t i = 0; i < count; ++i) {
    const std::string_view padded = std::string_view(packed).substr(i * length, length);
    texts.emplace_back(padded.substr(0, padded.find('\0')));
  }
  return texts;
}

std::string Dataset::bytes(const Shape& at) const {
  const Handle stored = own(H5Dget_type(handle_.id()), H5Tclose);
  std::string bytes;
  if (H5Tget_class(stored.id()) == H5T_STRING) {
    for (const std::string& text : read_texts(at)) bytes += text + '\0';
    return bytes;
  }
  const Handle type = number_type(stored, name_);
  const std::size_t count = slice_size(at);
  bytes.resize(count * H5Tget_size(type.id()));
  read_as(type.id(), bytes.data(), count, at);
  return bytes;
}

void Dataset::append_values(Element element, const void* values, std::size_t count) const {
  if (count == 0) return;
  const hsize_t start = shape().at(0);
  const hsize_t added = count;
  const hsize_t size = start + added;
  checked(H5Dset_extent(handle_.id(), &size), "extend", name_);
  const Handle in_file = own(H5Dget_space(handle_.id()), H5Sclose);
  checked(H5Sselect_hyperslab(in_file.id(), H5S_SELECT_SET, &start, nullptr, &added, nullptr),
          "select from", name_);
  checked(H5Dwrite(handle_.id(), native_type(element), dataspace({count}).id(), in_file.id(),
                   H5P_DEFAULT, values),
          "write", name_);
}

void Dataset::describe(const std::string& units, const std::string& long_name) const {
  set_text("units", units.empty() ? "1" : units);
  set_text("long_name", long_name);
}

void Dataset::label(const std::string& units, const std::string& long_name, const Group& home,
                    const std::vector<std::string>& dimensions) const {
  describe(units, long_name);
  for (unsigned i = 0; i < dimensions.size(); ++i) {
    checked(H5DSattach_scale(handle_.id(), home.dataset(dimensions[i]).handle_.id(), i), "label",
            name_);
  }
}

void Dataset::make_dimension(const std::string& units, const std::string& long_name) const {
  checked(H5DSset_scale(handle_.id(), name_.c_str()), "make a dimension of", name_);
  describe(units, long_name);
}

}  // namespace blinksweep::store
