#pragma once

#include <string>
#include <vector>

#include "blinksweep/design/design.hpp"
#include "blinksweep/design/sweep.hpp"
#include "blinksweep/model/version.hpp"
#include "blinksweep/results/format.hpp"
#include "blinksweep/store/hdf5.hpp"
#include "blinksweep/support/program.hpp"

namespace blinksweep::results {

/// What a results file says of itself. It changes only when the file is built anew.
struct Header {
  design::Design design;
  design::Shard shard;
  std::vector<design::SweepSource> sources;  // each sweep that added to the file, oldest first
  int model_version = model::model_version;
  std::string version = program_version();
  std::string commit = program_commit();
};

/// Needs the dimensions `point` and `trial` to exist.
void write_header(const store::File& file, const Header& header);
/// Throws UnknownContent, or SystemError if the file is damaged.
Header read_header(const store::File& file);

// The parts of it that a fit's file has too.
void write_versions(const store::File& file, const char* format, const Header& header);
void read_versions(const store::File& file, Header& header);
void write_sources(const store::Group& sweep, const std::vector<design::SweepSource>& sources);
std::vector<design::SweepSource> read_sources(const store::File& file);

/// Throws InputError unless this program simulates the model that wrote the file.
void require_current_model(const Header& header, const std::string& file_name);

}  // namespace blinksweep::results
