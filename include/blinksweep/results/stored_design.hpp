#pragma once

#include <cstddef>
#include <string>

#include "blinksweep/design/design.hpp"
#include "blinksweep/store/hdf5.hpp"

/// The one stored form of a design. Readers throw UnknownContent, or SystemError if it is damaged.
namespace blinksweep::results {

/// Needs the dimension `point` to exist.
void write_design(const store::File& file, const design::Design& design);
design::Design read_design(const store::File& file, std::size_t points, std::size_t realizations);

/// The same in a file in memory, to send to other ranks.
std::string design_to_bytes(const design::Design& design);
design::Design design_from_bytes(std::string bytes);

// The parts of it that a fit's file or a trace has too.
void write_preset_and_seed(const store::File& file, const design::Design& design);
void write_axis(const store::File& file, const design::Design& design, std::size_t axis);

/// One attribute for each parameter that `skip` does not hold as an axis.
void write_parameters(const store::Group& group, const model::Parameters& parameters,
                      const design::Design& skip = {});
/// One that is newer than the file takes its standard value.
model::Parameters read_parameters(const store::Group& group, const design::Design& skip = {});

}  // namespace blinksweep::results
