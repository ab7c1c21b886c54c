#pragma once

#include <cstddef>
#include <optional>
#include <string>
#include <vector>

#include "blinksweep/fit/search/fit_state.hpp"
#include "blinksweep/store/hdf5.hpp"

namespace blinksweep::fit {

/// The evaluations and checks of one stage. They lie in the group stages/NAME of a fit's file, or
/// at its root if the fit has no stages.
class StageTables {
 public:
  /// With room for every evaluation that the stage allows. The dimension `point` must exist.
  static void create(const store::File& file, const Problem& problem, std::size_t stage);
  static double bytes(const Problem& problem, std::size_t stage);
  /// The paths of the datasets that write() changes.
  static std::vector<std::string> written_in_place(const design::FitStage& stage);

  /// Both must outlive it.
  StageTables(const store::File& file, const Problem& problem, std::size_t stage);

  void write(std::size_t point, std::size_t number, const Evaluation& evaluation) const;
  /// Only for a file that is not yet in place: nothing guards these against a kill.
  void write_checks(const std::vector<PointFit>& points) const;
  /// Throws SystemError if an evaluation fails its checksum.
  void read_into(std::vector<PointFit>& points, bool with_checks) const;

 private:
  const store::File& file_;
  const Problem& problem_;
  std::size_t number_;
  const design::FitStage& stage_;
  std::string prefix_;                  // of every path
  std::vector<store::Dataset> values_;  // by varied parameter
  store::Dataset reached_, loss_, status_;
  std::optional<store::Dataset> checksum_;  // an old file has none
};

}  // namespace blinksweep::fit
