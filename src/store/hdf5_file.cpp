#include <fcntl.h>
#include <hdf5_hl.h>
#include <mpi.h>
#include <unistd.h>

#include <algorithm>
#include <cerrno>
#include <cstdlib>
#include <cstring>
#include <limits>
#include <numeric>
#include <string_view>

#include "blinksweep/store/disk.hpp"
#include "blinksweep/support/errors.hpp"
#include "store/hdf5_calls.hpp"

namespace blinksweep::store {
namespace {

constexpr const char* memory_file = "a file in memory";

void start_library() {
  // This variable outranks a file's own options, and a lock would shut out readers and other ranks.
  [[maybe_unused]] static const int once = setenv("HDF5_USE_FILE_LOCKING", "FALSE", 1);
  // HDF5's clean-up at exit crashes on a file whose closing failed, as on a full disk.
  H5dont_atexit();
  H5Eset_auto2(H5E_DEFAULT, nullptr, nullptr);
}

Handle open_file(const std::filesystem::path& path, File::Access access) {
  start_library();
  const Handle options = own(H5Pcreate(H5P_FILE_ACCESS), H5Pclose);
  checked(H5Pset_file_locking(options.id(), false, true), "open", path);
  if (access == File::Access::shared) {
    checked(H5Pset_fapl_mpio(options.id(), MPI_COMM_WORLD, MPI_INFO_NULL), "open", path);
  } else {
    // With no read-ahead buffer, a reader sees what other processes have written since.
    checked(H5Pset_sieve_buf_size(options.id(), 0), "open", path);
  }
  if (access == File::Access::create) {
    checked(H5Pset_libver_bounds(options.id(), H5F_LIBVER_EARLIEST, H5F_LIBVER_V18), "open", path);
    return {
        checked(H5Fcreate(path.c_str(), H5F_ACC_TRUNC, H5P_DEFAULT, options.id()), "create", path),
        H5Fclose};
  }
  const unsigned mode = access == File::Access::read ? H5F_ACC_RDONLY : H5F_ACC_RDWR;
  return {checked(H5Fopen(path.c_str(), mode, options.id()), "open", path), H5Fclose};
}

Handle creation_options() {
  Handle options = own(H5Pcreate(H5P_DATASET_CREATE), H5Pclose);
  // A time stamp would be metadata that writing changes.
  checked(H5Pset_obj_track_times(options.id(), false), "prepare", "a dataset");
  return options;
}

Handle contiguous_options() {
  Handle options = creation_options();
  checked(H5Pset_layout(options.id(), H5D_CONTIGUOUS), "prepare", "a dataset");
  checked(H5Pset_alloc_time(options.id(), H5D_ALLOC_TIME_EARLY), "prepare", "a dataset");
  checked(H5Pset_fill_time(options.id(), H5D_FILL_TIME_ALLOC), "prepare", "a dataset");
  return options;
}

Dataset create_dataset(hid_t group, const std::string& name, hid_t type, const Handle& space,
                       const Handle& options) {
  const hid_t id =
      H5Dcreate2(group, name.c_str(), type, space.id(), H5P_DEFAULT, options.id(), H5P_DEFAULT);
  return {{checked(id, "create", name), H5Dclose}, name};
}

}  // namespace

std::vector<std::string> Group::member_names() const {
  H5G_info_t info{};
  checked(H5Gget_info(handle_.id(), &info), "list", name_);
  std::vector<std::string> names;
  for (hsize_t member = 0; member < info.nlinks; ++member) {
    const auto copy_name = [&](char* buffer, std::size_t size) {
      return checked(H5Lget_name_by_idx(handle_.id(), ".", H5_INDEX_NAME, H5_ITER_INC, member,
                                        buffer, size, H5P_DEFAULT),
                     "list", name_);
    };
    std::string& name = names.emplace_back(static_cast<std::size_t>(copy_name(nullptr, 0)), '\0');
    copy_name(name.data(), name.size() + 1);
  }
  return names;
}

bool Group::has_member(const std::string& name) const {
  return checked(H5Lexists(handle_.id(), name.c_str(), H5P_DEFAULT), "look for", name) > 0;
}

bool Group::is_group(const std::string& name) const {
  const Handle member(checked(H5Oopen(handle_.id(), name.c_str(), H5P_DEFAULT), "open", name),
                      H5Oclose);
  return H5Iget_type(member.id()) == H5I_GROUP;
}

Group Group::create_group(const std::string& name) const {
  const hid_t id = H5Gcreate2(handle_.id(), name.c_str(), H5P_DEFAULT, H5P_DEFAULT, H5P_DEFAULT);
  return {{checked(id, "create", name), H5Gclose}, name};
}

Group Group::group(const std::string& name) const {
  return {{checked(H5Gopen2(handle_.id(), name.c_str(), H5P_DEFAULT), "open", name), H5Gclose},
          name};
}

Dataset Group::dataset(const std::string& name) const {
  return {{checked(H5Dopen2(handle_.id(), name.c_str(), H5P_DEFAULT), "open", name), H5Dclose},
          name};
}

Dataset Group::dataset(const std::string& name, const Shape& shape) const {
  Dataset opened = dataset(name);
  if (opened.shape() != shape) throw SystemError(name + " does not have the expected shape");
  return opened;
}

Dataset Group::create(const std::string& name, Element element, const Shape& shape) const {
  const Handle options = contiguous_options();
  if (element == Element::float32 || element == Element::float64) {
    constexpr double missing = std::numeric_limits<double>::quiet_NaN();
    checked(H5Pset_fill_value(options.id(), H5T_NATIVE_DOUBLE, &missing), "prepare", name);
  }
  return create_dataset(handle_.id(), name, native_type(element), dataspace(shape), options);
}

Dataset Group::create_texts(const std::string& name, std::size_t length, const Shape& shape) const {
  return create_dataset(handle_.id(), name, text_type(length).id(), dataspace(shape),
                        contiguous_options());
}

Dataset Group::create_growing(const std::string& name, Element element) const {
  constexpr hsize_t empty = 0;
  constexpr hsize_t unlimited = H5S_UNLIMITED;
  constexpr hsize_t chunk = 32768;
  const Handle options = creation_options();
  checked(H5Pset_chunk(options.id(), 1, &chunk), "prepare", name);
  if (H5Zfilter_avail(H5Z_FILTER_DEFLATE) > 0) {
    checked(H5Pset_shuffle(options.id()), "prepare", name);
    checked(H5Pset_deflate(options.id(), 1), "prepare", name);
  }
  checked(H5Pset_fletcher32(options.id()), "prepare", name);
  return create_dataset(handle_.id(), name, native_type(element),
                        own(H5Screate_simple(1, &empty, &unlimited), H5Sclose), options);
}

void Group::put_dimension(const std::string& name, std::size_t size,
                          const std::string& long_name) const {
  std::vector<std::int64_t> numbers(size);
  std::iota(numbers.begin(), numbers.end(), 0);
  put(name, numbers).make_dimension("", long_name);
}

Dataset Group::put_texts(const std::string& name, const std::vector<std::string>& texts) const {
  std::vector<const char*> starts;
  starts.reserve(texts.size());
  for (const std::string& text : texts) starts.push_back(text.c_str());
  const Handle type = variable_text_type();
  Dataset created =
      create_dataset(handle_.id(), name, type.id(), dataspace({texts.size()}), creation_options());
  checked(H5Dwrite(created.handle_.id(), type.id(), H5S_ALL, H5S_ALL, H5P_DEFAULT,
                   static_cast<const void*>(starts.data())),
          "write", name);
  return created;
}

File::File(const std::filesystem::path& path, Access access)
    : Group(open_file(path, access), path) {}

File File::in_memory() {
  // HDF5 wants a name, and would look at a file that had it. None can have this one.
  constexpr const char* name = "/dev/null/memory";
  constexpr std::size_t growth = 1 << 16;
  start_library();
  const Handle options = own(H5Pcreate(H5P_FILE_ACCESS), H5Pclose);
  checked(H5Pset_fapl_core(options.id(), growth, false), "prepare", memory_file);
  const hid_t id = H5Fcreate(name, H5F_ACC_TRUNC, H5P_DEFAULT, options.id());
  return {Handle(checked(id, "create", memory_file), H5Fclose), memory_file};
}

File File::from_image(std::string image) {
  start_library();
  const hid_t id = H5LTopen_file_image(image.data(), image.size(), 0);
  return {Handle(checked(id, "open", memory_file), H5Fclose), memory_file};
}

std::string File::image() const {
  checked(H5Fflush(handle_.id(), H5F_SCOPE_LOCAL), "write", name_);
  const auto size = checked(H5Fget_file_image(handle_.id(), nullptr, 0), "copy", name_);
  std::string bytes(static_cast<std::size_t>(size), '\0');
  checked(H5Fget_file_image(handle_.id(), bytes.data(), bytes.size()), "copy", name_);
  return bytes;
}

bool File::has_signature(const std::filesystem::path& path) {
  // No call for this is current in both HDF5 1.10 and 2. A user block may stand first.
  constexpr std::string_view signature = "\x89HDF\r\n\x1a\n";
  const Descriptor file(path, O_RDONLY);
  std::string found(signature.size(), '\0');
  for (off_t at = 0;; at = std::max<off_t>(512, 2 * at)) {
    const ssize_t length = pread(file.number(), found.data(), found.size(), at);
    if (length < 0) throw SystemError("cannot read " + path.string() + ": " + std::strerror(errno));
    if (length < std::ssize(found)) return false;
    if (found == signature) return true;
  }
}

void File::close() {
  if (!handle_.close()) fail("finish writing", name_);
}

}  // namespace blinksweep::store
