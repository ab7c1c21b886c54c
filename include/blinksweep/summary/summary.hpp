#pragma once

#include <cstddef>
#include <map>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "blinksweep/design/json.hpp"
#include "blinksweep/measures/pair_sampler.hpp"
#include "blinksweep/measures/point_detail.hpp"
#include "blinksweep/measures/point_statistics.hpp"
#include "blinksweep/measures/rank_regression.hpp"
#include "blinksweep/results/results_file.hpp"

namespace blinksweep::summary {

struct PointSummary {
  bool draft = false;
  bool has_eyelid = false;
  bool has_additive_rule = false;
  std::size_t realizations = 0;  // that are done
  std::size_t silent_clusters = 0;
  std::map<std::string, std::size_t> recorded;  // of those, how many have each dataset
  std::vector<measures::NamedEstimate> estimates;
  std::vector<measures::PhaseEstimates> phases;
  std::optional<bool> saturated;
  std::optional<measures::PointDetail> detail;
};

/// What the interval of r says. Along p_c, `rises` supports the paper's claim.
enum class Finding { rises, falls, cannot_tell, undefined };

/// Points that agree on some axes.
struct PointGroup {
  std::vector<std::size_t> fixed;  // those axes
  std::vector<std::size_t> points;
};

/// One member's points that differ only along one axis, or only in the listed and sampled columns.
struct Curve : PointGroup {
  std::string along;                  // an axis, "points", "sample", or empty with no axes
  measures::Correlation correlation;  // of V with L_e*
  Finding finding = Finding::undefined;
};

/// How the claim's y goes with its x over some points.
struct PairResult : PointGroup {
  measures::PairCorrelation correlation = {};
  std::size_t members = 0;           // also those that do not count in r
  std::size_t realizations = 0;      // that r uses
  std::size_t unbounded_points = 0;  // in x or y; if there is one, r has no interval

  [[nodiscard]] Finding finding() const;
};

/// The curves of all members at one setting of the other axes.
struct PooledCurve : PairResult {
  std::string along;
  std::vector<PairResult> by_member = {};
  std::optional<std::size_t> peak_axis = {};
  measures::Estimate peak = {};  // values of that axis
};

/// Whether one measure rises with another. The paper's claim is about the default pair, along p_c.
struct Claim {
  measures::MeasurePair pair;
  std::vector<PooledCurve> along = {};
  std::vector<PairResult> across = {};  // the members, at each setting of the axes
};

/// Of points that differ only in the sampled parameters.
struct Sensitivity : PointGroup {
  struct OfMeasure : measures::RankRegression {
    std::size_t points = 0;  // where the measure is defined
  };
  std::vector<OfMeasure> measures;  // in the table's order
};

enum class Detail { without, with };

struct Summary {
  Detail detail = Detail::without;
  results::Header header;
  std::vector<results::RunEntry> runs;
  std::size_t done = 0;
  std::size_t failed = 0;
  std::size_t damaged = 0;
  double task_seconds = 0;  // summed over those that are done
  std::vector<PointSummary> points;
  std::vector<Curve> curves;
  Claim claim;
  std::vector<Sensitivity> sensitivities;
  std::vector<std::string> warnings;
  bool compares_varieties = true;    // if not, r along the curves is not the answer
  std::string answer;                // in brief
  std::vector<std::string> caveats;  // the warnings that bear on it, in brief
  // For the provenance. The caller fills them in.
  std::string exported_sweep;
  std::vector<std::string> export_warnings;

  /// How many of the finished tasks have a dataset.
  [[nodiscard]] std::size_t recorded(const std::string& dataset) const;
};

/// `design` is the file's, with any parameter changed that only affects the summary.
Summary summarise(const results::ResultsFile& file, const design::Design& design, Detail detail,
                  const measures::MeasurePair& pair = {});

/// "3.1 [2.9, 3.4]", or "-" if it is undefined. The measure's name decides whether an open end is
/// "or never" or "unbounded".
std::string with_interval(const measures::Estimate& estimate, int digits = 3,
                          std::string_view measure = "");

/// JSON has null both for an open end and for no interval. So if `estimate` has an open end, this
/// says what that means under `open_ends`, by the end's key.
void add_open_ends(design::Json& json, const std::string& key, const measures::Estimate& estimate,
                   std::string_view measure);

/// A name as a CSV cell that a spreadsheet does not take for a formula.
std::string as_csv_text(const std::string& name);

/// Each measure's words, symbol and unit, for figures.
design::Json labels_json();

std::string summary_table(const Summary& summary);
std::string summary_csv(const Summary& summary);
std::string summary_json(const Summary& summary);

}  // namespace blinksweep::summary
