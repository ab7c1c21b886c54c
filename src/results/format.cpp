#include "blinksweep/results/format.hpp"

#include <fmt/format.h>

#include <cstdint>
#include <system_error>

#include "blinksweep/support/program.hpp"

namespace blinksweep::results {

bool is_hdf5(const std::filesystem::path& path) {
  std::error_code error;
  if (std::filesystem::is_other(path, error)) return false;  // opening a pipe would wait
  try {
    return store::File::has_signature(path);
  } catch (const SystemError& cause) {
    throw InputError(cause.what());
  }
}

bool has_format(const std::filesystem::path& path, const char* format) {
  try {
    return std::filesystem::is_regular_file(path) &&
           store::File(path, store::File::Access::read).text("format") == format;
  } catch (const std::exception&) {
    return false;
  }
}

void read_unless_newer(const store::File& file, const std::string& name,
                       const std::function<void()>& read) {
  try {
    const auto version = file.number<std::int64_t>("format_version");
    if (version > format_version) throw UnknownContent(fmt::format("format_version {}", version));
    read();
  } catch (const UnknownContent& content) {
    const std::string writer =
        file.has_attribute("program_version") ? " (" + file.text("program_version") + ")" : "";
    throw InputError(fmt::format(
        "{} is from a newer release of blinksweep{}: it has {}, which this one ({}) does not "
        "know; use a newer blinksweep. The file is unchanged",
        name, writer, content.what(), program_version()));
  }
}

void require_possible(bool possible, const std::string& what) {
  if (!possible) throw SystemError("it holds an impossible value of " + what);
}

InputError damaged_file(const std::string& name, const SystemError& cause) {
  return InputError{
      fmt::format("{} is truncated or damaged ({}); restore it from a copy, or start a new file",
                  name, cause.what())};
}

}  // namespace blinksweep::results
