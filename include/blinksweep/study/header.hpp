#pragma once

#include <string>
#include <vector>

#include "blinksweep/store/hdf5.hpp"
#include "blinksweep/study/design.hpp"
#include "blinksweep/study/program.hpp"
#include "blinksweep/study/sweep_file.hpp"

namespace blinksweep::study {

inline constexpr int format_version = 1;

/// What a results file says of itself. It changes only when the file is built anew.
struct Header {
  Design design;
  sweep::Shard shard;
  std::vector<SweepSource> sources;  // each sweep that added to the file, oldest first
  int model_version = model::model_version;
  std::string version = program_version();
  std::string commit = program_commit();
};

/// Needs the `point` dimension to exist.
void write_header(const store::File& file, const Header& header);
Header read_header(const store::File& file);

/// One attribute for each parameter that `skip` does not hold as an axis.
void write_parameters(const store::Group& group, const model::Parameters& parameters,
                      const Design& skip = {});
model::Parameters read_parameters(const store::Group& group, const Design& skip = {});

/// Throws InputError unless this program simulates the model that wrote the file.
void require_current_model(const Header& header, const std::string& file_name);

}  // namespace blinksweep::study
