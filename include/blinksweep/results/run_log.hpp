#pragma once

#include <cstddef>
#include <cstdint>
#include <string>
#include <vector>

#include "blinksweep/store/hdf5.hpp"

namespace blinksweep::results {

struct RunEntry {
  double started = 0;  // [s] since 1970
  double ended = 0;    // NaN while it runs, and if it was killed
  std::int64_t ranks = 0;
  std::int64_t threads = 0;
  std::string instruction_set;
  std::string program;  // version and commit
};

double unix_time();

/// A results file's list of runs. It has spare rows, so adding one changes no metadata.
class RunLog {
 public:
  static void create(const store::File& file, const std::vector<RunEntry>& entries);
  explicit RunLog(const store::File& file) : group_(file.group("runs")) {}

  [[nodiscard]] std::vector<RunEntry> entries() const;
  [[nodiscard]] bool full() const;
  void write(std::size_t row, const RunEntry& entry) const;

 private:
  store::Group group_;
};

}  // namespace blinksweep::results
