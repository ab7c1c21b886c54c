#include "blinksweep/sweepfile/sweep_file.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cerrno>
#include <cstring>

#include "blinksweep/support/errors.hpp"
#include "blinksweep/support/text.hpp"
#include "sweepfile/resolve.hpp"
#include "sweepfile/sweep_settings.hpp"
#include "sweepfile/table_files.hpp"
#include "sweepfile/text_decoding.hpp"

namespace blinksweep::sweepfile {

design::Sweep parse_sweep(const std::string& bytes, const std::string& file_name,
                          const std::vector<std::string>& overrides) {
  Mistakes mistakes(file_name, overrides);
  if (bytes.starts_with("\x89HDF")) {
    mistakes.give_up({}, "this is an HDF5 file, not a sweep file; give the .yaml file here");
  }
  if (bytes.size() > most_file_bytes) {
    mistakes.give_up(
        {}, fmt::format("the file is larger than the limit of {}; use ranges, or split the sweep",
                        bytes_text(most_file_bytes)));
  }
  design::Sweep sweep{{decode_text(bytes, mistakes), overrides}, {}};
  TableFiles tables = TableFiles::beside(file_name);
  const SweepSettings settings = read_settings(sweep.source, tables, Origin::typed, mistakes);
  sweep.source.tables = tables.texts();
  sweep.design = resolve_design(settings, mistakes);
  if (settings.fit) sweep.fit = resolve_fit(settings, *settings.fit, sweep.design, mistakes);
  mistakes.throw_if_any();
  sweep.notes = mistakes.notes();
  return sweep;
}

bool overrides_parameter(const std::vector<std::string>& overrides, const std::string& name) {
  return std::ranges::any_of(overrides, [&](const std::string& text) {
    return ('.' + override_name(text)).ends_with('.' + name);
  });
}

design::Sweep read_sweep(const std::filesystem::path& path,
                         const std::vector<std::string>& overrides) {
  const auto bytes = read_start_of(path, most_file_bytes);
  if (!bytes) {
    throw InputError(
        fmt::format("cannot read the sweep file {}: {}", path.string(), std::strerror(errno)));
  }
  return parse_sweep(*bytes, path.string(), overrides);
}

}  // namespace blinksweep::sweepfile
