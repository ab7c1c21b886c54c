#pragma once

#include <cstddef>
#include <optional>
#include <string>
#include <vector>

#include "blinksweep/fit/search/fit_state.hpp"
#include "blinksweep/store/hdf5.hpp"

namespace blinksweep::fit {

/// A fit file's evaluations and checks.
class EvaluationTables {
 public:
  /// With room for every evaluation that the plan allows.
  static void create(const store::File& file, const Problem& problem);
  static double bytes(const Problem& problem);
  /// The datasets that write() changes.
  static std::vector<std::string> written_in_place(const Problem& problem);

  /// Both must outlive it.
  EvaluationTables(const store::File& file, const Problem& problem);

  void write(std::size_t point, std::size_t number, const Evaluation& evaluation) const;
  /// Only for a file that is not yet in place: nothing guards these against a kill.
  void write_checks(const std::vector<PointFit>& points) const;
  /// Throws SystemError if an evaluation fails its checksum.
  [[nodiscard]] std::vector<PointFit> read() const;

 private:
  const store::File& file_;
  const Problem& problem_;
  std::vector<store::Dataset> values_;  // by varied parameter
  store::Dataset reached_, loss_, status_;
  std::optional<store::Dataset> checksum_;  // an old file has none
};

}  // namespace blinksweep::fit
