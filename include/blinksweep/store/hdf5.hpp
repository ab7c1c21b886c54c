#pragma once

#include <cstddef>
#include <cstdint>
#include <filesystem>
#include <span>
#include <string>
#include <type_traits>
#include <utility>
#include <vector>

/// Owns every HDF5 handle and checks every call. Failures are SystemErrors with a plain cause.
namespace blinksweep::store {

using Shape = std::vector<std::size_t>;

enum class Element { float32, float64, int8, uint32, int64, uint64 };

template <class T>
constexpr Element element_of() {
  if constexpr (std::is_same_v<T, float>) return Element::float32;
  if constexpr (std::is_same_v<T, double>) return Element::float64;
  if constexpr (std::is_same_v<T, std::uint32_t>) return Element::uint32;
  if constexpr (std::is_same_v<T, std::int64_t>) return Element::int64;
  if constexpr (std::is_same_v<T, std::uint64_t>) return Element::uint64;
  static_assert(sizeof(T) == 1 || (sizeof(T) >= 4 && !std::is_same_v<T, int>));
  return Element::int8;
}

/// HDF5's identifier of the type.
std::int64_t native_type(Element element);

std::size_t element_count(const Shape& shape);

class Handle {
 public:
  using Closer = int (*)(std::int64_t);

  Handle(std::int64_t id, Closer closer) : id_(id), closer_(closer) {}
  Handle(Handle&& other) noexcept : id_(std::exchange(other.id_, -1)), closer_(other.closer_) {}
  Handle& operator=(Handle&& other) = delete;
  ~Handle() { close(); }

  [[nodiscard]] std::int64_t id() const { return id_; }
  /// False if closing failed.
  bool close() { return id_ < 0 || closer_(std::exchange(id_, -1)) >= 0; }

 private:
  std::int64_t id_;
  Closer closer_;
};

/// Anything that has attributes.
class Object {
 public:
  Object(Handle handle, std::string name) : handle_(std::move(handle)), name_(std::move(name)) {}

  [[nodiscard]] bool has_attribute(const std::string& name) const;
  [[nodiscard]] std::vector<std::string> attribute_names() const;
  void set_text(const std::string& name, const std::string& text) const;
  [[nodiscard]] std::string text(const std::string& name) const;
  /// An attribute's numbers in their own type, or its text and a zero byte.
  [[nodiscard]] std::string attribute_bytes(const std::string& name) const;
  /// An enumeration whose members count from 0.
  void set_choice(const std::string& name, const std::vector<std::string>& members,
                  std::uint8_t chosen) const;

  template <class T>
  void set_number(const std::string& name, T value) const {
    write_attribute(name, element_of<T>(), &value, {});
  }
  template <class T>
  void set_numbers(const std::string& name, const std::vector<T>& values) const {
    write_attribute(name, element_of<T>(), values.data(), {values.size()});
  }
  template <class T>
  [[nodiscard]] T number(const std::string& name) const {
    T value{};
    read_attribute(name, element_of<T>(), &value);
    return value;
  }

 protected:
  Handle handle_;
  std::string name_;

 private:
  void write_attribute(const std::string& name, Element element, const void* values,
                       const Shape& shape) const;
  void read_attribute(const std::string& name, Element element, void* value) const;
};

class Group;

/// Reads and writes take the leading indices of a slice, and cover the other dimensions whole.
class Dataset : public Object {
 public:
  using Object::Object;
  friend class Group;

  [[nodiscard]] Shape shape() const;

  template <class T>
  void write(std::span<const T> values, const Shape& at = {}) const {
    write_as(native_type(element_of<T>()), values.data(), values.size(), at);
  }
  template <class T>
  void write_value(T value, const Shape& at) const {
    write(std::span<const T>(&value, 1), at);
  }
  template <class T>
  void read_into(std::span<T> values, const Shape& at = {}) const {
    read_as(native_type(element_of<T>()), values.data(), values.size(), at);
  }
  template <class T>
  [[nodiscard]] std::vector<T> read(const Shape& at = {}) const {
    std::vector<T> values(slice_size(at));
    read_into(std::span(values), at);
    return values;
  }

  /// For datasets from Group::create_texts. Longer texts are cut to their fixed length.
  void write_texts(const std::vector<std::string>& texts, const Shape& at = {}) const;
  [[nodiscard]] std::vector<std::string> read_texts(const Shape& at = {}) const;

  /// A slice's numbers in their own type, or its texts with a zero byte after each.
  [[nodiscard]] std::string bytes(const Shape& at = {}) const;

  /// For datasets from Group::create_growing.
  template <class T>
  void append(std::span<const T> values) const {
    append_values(element_of<T>(), values.data(), values.size());
  }

  void describe(const std::string& units, const std::string& long_name) const;
  /// Describes it, and ties it to its dimensions as xarray needs. They are datasets of `home`.
  void label(const std::string& units, const std::string& long_name, const Group& home,
             const std::vector<std::string>& dimensions) const;
  /// Describes it, and lets other datasets have it as a dimension.
  void make_dimension(const std::string& units, const std::string& long_name) const;

 private:
  [[nodiscard]] std::size_t slice_size(const Shape& at) const;
  [[nodiscard]] std::pair<Handle, Handle> select(const Shape& at, std::size_t count) const;
  void write_as(std::int64_t type, const void* values, std::size_t count, const Shape& at) const;
  void read_as(std::int64_t type, void* values, std::size_t count, const Shape& at) const;
  void append_values(Element element, const void* values, std::size_t count) const;
};

class Group : public Object {
 public:
  using Object::Object;

  [[nodiscard]] std::vector<std::string> member_names() const;
  [[nodiscard]] bool has_member(const std::string& name) const;
  /// Whether a member is a group, and not a dataset.
  [[nodiscard]] bool is_group(const std::string& name) const;

  [[nodiscard]] Group create_group(const std::string& name) const;
  [[nodiscard]] Group group(const std::string& name) const;
  [[nodiscard]] Dataset dataset(const std::string& name) const;
  /// Fails unless it has this shape.
  [[nodiscard]] Dataset dataset(const std::string& name, const Shape& shape) const;

  /// Contiguous, allocated now, and filled with NaN or zero: writing to it changes no metadata.
  [[nodiscard]] Dataset create(const std::string& name, Element element, const Shape& shape) const;
  [[nodiscard]] Dataset create_texts(const std::string& name, std::size_t length,
                                     const Shape& shape) const;
  /// One dimension, chunked and compressed. Reading a chunk that has changed on disk fails.
  [[nodiscard]] Dataset create_growing(const std::string& name, Element element) const;

  // One-dimensional datasets with these contents.
  template <class T>
  Dataset put(const std::string& name, const std::vector<T>& values) const {
    Dataset created = create(name, element_of<T>(), {values.size()});
    created.write(std::span(values));
    return created;
  }
  /// A dimension whose labels count from 0.
  void put_dimension(const std::string& name, std::size_t size, const std::string& long_name) const;
  /// Of variable length, which xarray and netCDF take for text. MPI-IO cannot write these.
  Dataset put_texts(const std::string& name, const std::vector<std::string>& texts) const;
};

class File : public Group {
 public:
  enum class Access {
    create,  // replaces any file, in the earliest format: with later ones a killed file won't open
    read,    // takes no lock, so it works during a run
    update,
    shared,  // every MPI rank opens and closes it together, and writes to it independently
  };

  File(const std::filesystem::path& path, Access access);

  /// A new file that lives in memory, and a copy of one from its image().
  static File in_memory();
  static File from_image(std::string image);
  /// The bytes that it would have on disk.
  [[nodiscard]] std::string image() const;

  /// Whether the file starts as HDF5 files do. Throws SystemError if it cannot be read.
  static bool has_signature(const std::filesystem::path& path);

  /// Unlike the destructor, reports failure. Everything opened from the file must be gone.
  void close();

 private:
  using Group::Group;
};

std::string hdf5_version();

}  // namespace blinksweep::store
