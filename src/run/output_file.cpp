#include "blinksweep/run/output_file.hpp"

#include <fmt/format.h>

#include "blinksweep/support/errors.hpp"
#include "blinksweep/support/text.hpp"

namespace blinksweep::run {

OutputFile::OutputFile(const RunRequest& request)
    : request_(request), path_(store::output_path(request.results)), lock_(path_, request.warn) {
  if (exists()) store::remove_leftovers(path_);
}

void OutputFile::require_same_work(const results::Header& held,
                                   const std::vector<std::string>& differences,
                                   const char* relation) const {
  const std::string name = request_.results.string();
  results::require_current_model(held, name);
  if (differences.empty()) return;
  throw InputError(fmt::format("{} {} {}: {}. Undo that change, or write to a new file",
                               request_.sweep_name, relation, name, join(differences, "; ")));
}

void OutputFile::warn_of_damage(const std::string& what, const std::string& list) const {
  request_.warn(fmt::format("{} has {} (wrong checksum), to be run again{}",
                            request_.results.string(), what, list.empty() ? "" : ":\n" + list));
}

}  // namespace blinksweep::run
