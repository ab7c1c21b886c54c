#pragma once

#include <cstddef>
#include <string>
#include <string_view>
#include <vector>

#include "blinksweep/measures/estimate.hpp"
#include "blinksweep/measures/measure.hpp"

namespace blinksweep::measures {

/// What a dataset has for each task.
enum class Extent { single, by_cluster, by_trial, by_trial_and_bin, by_trial_and_eyelid_time };

/// Something that tasks store.
struct DatasetInfo {
  std::string name;
  Extent extent = Extent::single;
  MakeMeasure observer;
  std::string unit;
  Bounds bounds;
  std::string meaning;

  [[nodiscard]] bool is_by_trial() const { return extent >= Extent::by_trial; }
  /// A point with no eyelid has no trace of one.
  [[nodiscard]] bool is_recorded_at(const model::Parameters& point) const {
    return extent != Extent::by_trial_and_eyelid_time || model::has_eyelid(point);
  }
  /// After point and realization.
  [[nodiscard]] std::vector<std::string> dimensions() const;
};

/// The trials of a dataset that a mean takes in.
enum class Trials { first, late, paired, late_extinction };

/// What a measure is taken over: a point's trials up to the end of its last paired phase, or the
/// trials of one phase.
enum class Scope { point, phase };

class PoolSum;
struct Response;
struct ResponseShape;
struct TrialSums;

/// How a measure gets its interval. docs/intervals.md explains the methods.
struct IntervalRule {
  enum class Method { smooth, share, correlation, quotient, median_trial, jumpy };

  Bounds bounds = {};
  Method method = Method::smooth;
  bool may_never_happen = false;  // which is then what an open upper end means
  /// Of a quotient. It must not grow with the number of realizations.
  double (*denominator)(const PoolSum&) = nullptr;
  /// Of a median: the trial in each realization.
  Series (*trials)(const PoolSum&) = nullptr;
  /// Of a jumpy measure: the time course that it is read from, and which part of its shape it is.
  /// One bootstrap serves all that are read from the same.
  Series TrialSums::*course = nullptr;
  double ResponseShape::*shape = nullptr;
};

/// Something that the summary gives with an interval. It is the mean of a dataset over the
/// realizations, a formula of the pooled realizations, or a part of their late response.
struct MeasureInfo {
  /// How figures and tables name it: "learning efficiency L_e*", or just the symbol in a heading.
  struct Label {
    std::string symbol;
    std::string words = {};
  };

  std::string name;
  std::string unit;
  Label label;
  std::string meaning;
  IntervalRule interval = {};
  std::string dataset = {};
  Trials trials = Trials::paired;
  double (*formula)(const PoolSum&) = nullptr;
  double Response::*response = nullptr;
  bool needs_eyelid = false;
};

const std::vector<DatasetInfo>& dataset_table();
/// In the order of the summary's keys and columns.
const std::vector<MeasureInfo>& measure_table(Scope scope = Scope::point);

/// Throws std::out_of_range for an unknown name.
std::size_t row_named(const std::vector<MeasureInfo>& table, std::string_view measure);

/// Whether a measure, of a point or of a phase, is undefined without an eyelid.
bool needs_eyelid(std::string_view measure);

/// Null for an unknown name.
const DatasetInfo* find_dataset(std::string_view name);

/// The matching_sd of clusters whose patterns differ, and have nothing to do with the puff.
double unrelated_matching_sd(const model::Parameters& parameters);

/// Whether a measure, of a point or of a phase, is the time of something that may never happen.
bool may_never_happen(std::string_view measure);

/// The table, as the manual's page.
std::string measures_page();

}  // namespace blinksweep::measures
