#pragma once

#include <cstddef>
#include <string>
#include <vector>

#include "blinksweep/design/shard.hpp"
#include "blinksweep/model/cell_state.hpp"

/// Each throws an InputError that names the flag and shows a good value.
namespace blinksweep::cli {

std::size_t parse_count(const std::string& flag, const std::string& text, std::size_t minimum,
                        std::size_t maximum);

int parse_threads(const std::string& text);

/// "3h50m", "90s", "1.5h", or SLURM's "3:50:00" and "1-12:00:00". Returns seconds.
double parse_time_limit(const std::string& text);

design::Shard parse_shard(const std::string& text);

/// "1,150,300" or "1-5".
std::vector<std::size_t> parse_counts(const std::string& flag, const std::string& text,
                                      std::size_t minimum, std::size_t maximum);
/// "pc:0,pc:3-5,cn", each once. A kind alone is its cell 0.
std::vector<model::CellId> parse_cells(const std::string& text);

/// Returns the choice in lower case.
std::string parse_choice(const std::string& flag, const std::string& text,
                         const std::vector<std::string>& choices);

}  // namespace blinksweep::cli
