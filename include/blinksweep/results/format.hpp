#pragma once

#include <filesystem>
#include <functional>
#include <stdexcept>
#include <string>

#include "blinksweep/store/hdf5.hpp"
#include "blinksweep/support/errors.hpp"

namespace blinksweep::results {

// Values of the attribute `format`.
inline constexpr const char* results_format = "blinksweep results";
inline constexpr const char* fit_format = "blinksweep fit";
inline constexpr const char* trace_format = "blinksweep trace";

/// Throws InputError, with the system's reason, if the file cannot be read. Otherwise says whether
/// it is an HDF5 file.
bool is_hdf5(const std::filesystem::path& path);

/// Whether a file says that it has this format. It throws nothing.
bool has_format(const std::filesystem::path& path, const char* format);

/// Of results files, fits and traces. A new parameter, dataset or preset does not raise it.
inline constexpr int format_version = 2;

/// A file has something that this program does not know, such as "the parameter us.colour".
struct UnknownContent : std::runtime_error {
  using std::runtime_error::runtime_error;
};

/// Checks the file's format_version and calls `read`. Throws InputError, saying that the file is
/// from a newer release, if the version is higher or `read` throws UnknownContent.
void read_unless_newer(const store::File& file, const std::string& name,
                       const std::function<void()>& read);

/// Throws SystemError, which names the value, unless it is one that a file of ours can hold.
void require_possible(bool possible, const std::string& what);

/// What to throw when a file of ours cannot be read.
InputError damaged_file(const std::string& name, const SystemError& cause);

}  // namespace blinksweep::results
