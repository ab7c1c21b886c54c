#include "blinksweep/support/errors.hpp"
#include "store/hdf5_calls.hpp"

namespace blinksweep::store {
namespace {

void write_values(hid_t owner, const std::string& name, hid_t type, const void* values,
                  const Shape& shape = {}) {
  const Handle attribute(checked(H5Acreate2(owner, name.c_str(), type, dataspace(shape).id(),
                                            H5P_DEFAULT, H5P_DEFAULT),
                                 "create the attribute", name),
                         H5Aclose);
  checked(H5Awrite(attribute.id(), type, values), "write the attribute", name);
}

Handle open_attribute(hid_t owner, const std::string& name) {
  return {checked(H5Aopen(owner, name.c_str(), H5P_DEFAULT), "open the attribute", name), H5Aclose};
}

std::size_t value_count(const Handle& attribute, const std::string& name) {
  const Handle space = own(H5Aget_space(attribute.id()), H5Sclose);
  return static_cast<std::size_t>(
      checked(H5Sget_simple_extent_npoints(space.id()), "measure the attribute", name));
}

Handle open_scalar(hid_t owner, const std::string& name) {
  Handle attribute = open_attribute(owner, name);
  if (value_count(attribute, name) != 1) {
    throw SystemError("the attribute " + name + " is not a single value");
  }
  return attribute;
}

}  // namespace

bool Object::has_attribute(const std::string& name) const {
  return checked(H5Aexists(handle_.id(), name.c_str()), "look for the attribute", name) > 0;
}

std::vector<std::string> Object::attribute_names() const {
  std::vector<std::string> names;
  const auto add = [](hid_t, const char* name, const H5A_info_t*, void* all) -> herr_t {
    static_cast<std::vector<std::string>*>(all)->emplace_back(name);
    return 0;
  };
  checked(H5Aiterate2(handle_.id(), H5_INDEX_NAME, H5_ITER_INC, nullptr, add, &names),
          "list the attributes of", name_);
  return names;
}

void Object::write_attribute(const std::string& name, Element element, const void* values,
                             const Shape& shape) const {
  write_values(handle_.id(), name, native_type(element), values, shape);
}

void Object::read_attribute(const std::string& name, Element element, void* value) const {
  checked(H5Aread(open_scalar(handle_.id(), name).id(), native_type(element), value),
          "read the attribute", name);
}

void Object::set_text(const std::string& name, const std::string& text) const {
  write_values(handle_.id(), name, text_type(text.size()).id(), text.c_str());
}

std::string Object::text(const std::string& name) const {
  const Handle attribute = open_scalar(handle_.id(), name);
  const Handle type = own(H5Aget_type(attribute.id()), H5Tclose);
  if (H5Tget_class(type.id()) != H5T_STRING || H5Tis_variable_str(type.id()) != 0) {
    throw SystemError("the attribute " + name + " is not a text of fixed length");
  }
  std::string text(H5Tget_size(type.id()), '\0');
  checked(H5Aread(attribute.id(), type.id(), text.data()), "read the attribute", name);
  return text.substr(0, text.find('\0'));
}

std::string Object::attribute_bytes(const std::string& name) const {
  const Handle attribute = open_attribute(handle_.id(), name);
  const Handle stored = own(H5Aget_type(attribute.id()), H5Tclose);
  if (H5Tget_class(stored.id()) == H5T_STRING) return text(name) + '\0';
  const Handle type = number_type(stored, name);
  std::string bytes(value_count(attribute, name) * H5Tget_size(type.id()), '\0');
  checked(H5Aread(attribute.id(), type.id(), bytes.data()), "read the attribute", name);
  return bytes;
}

void Object::set_choice(const std::string& name, const std::vector<std::string>& members,
                        std::uint8_t chosen) const {
  const Handle type = own(H5Tenum_create(H5T_NATIVE_UINT8), H5Tclose);
  std::uint8_t value = 0;
  for (const std::string& member : members) {
    checked(H5Tenum_insert(type.id(), member.c_str(), &value), "define", name);
    ++value;
  }
  write_values(handle_.id(), name, type.id(), &chosen);
}

}  // namespace blinksweep::store
