#pragma once

#include <cstddef>
#include <optional>
#include <span>
#include <string_view>
#include <vector>

#include "blinksweep/measures/measure_table.hpp"
#include "blinksweep/measures/response.hpp"
#include "blinksweep/measures/statistics.hpp"

namespace blinksweep::measures {

/// What the measures need of some realizations over a range of trials. A profile is the nucleus's
/// rate by bin, and is empty if it has no trials.
struct TrialSums {
  // One for each realization. They count from 1, and are infinite if it never happens.
  Series first_spikes;  // the first trial with a spike of the nucleus
  Series criteria;      // the trial that meets the criterion

  // Sums over the realizations.
  double share = 0;  // of the trials that have a response
  double late_share = 0;
  Series first_profile;
  Series late_profile;
  Series earlier_profile;        // of as many trials as the late ones, just before them
  Series responding_profile;     // summed over the late trials that have a response
  std::vector<Moments> moments;  // for each row of the table

  // The like for the eyelid, over one phase. Without one, the series are empty.
  Series cr_criteria;
  double cr_share = 0;
  double late_cr_share = 0;
  double cr_amplitude = 0;
  Series late_eyelid;
  Series probe_eyelid;  // summed over the late probe trials; empty if the phase has none

  TrialSums& operator+=(const TrialSums& other);
};

/// A sample of a pool's realizations, added together. The table's formulas read it.
class PoolSum : public TrialSums {
 public:
  /// The puff must outlive it.
  PoolSum(TrialSums sums, Scope scope, const ResponseToPuff& puff);

  /// A measure of the table. Throws std::out_of_range for an unknown name.
  [[nodiscard]] double value(std::string_view measure) const;
  /// Every measure, in the table's order.
  [[nodiscard]] Series values() const;
  /// The values behind a measure that is a mean. There are none where it was not recorded.
  [[nodiscard]] const Moments& of(std::string_view measure) const;

  [[nodiscard]] double realizations() const { return static_cast<double>(first_spikes.size()); }
  /// Of one of the profiles, over the realizations.
  [[nodiscard]] Series mean(Series profile) const;
  /// Of one of the eyelid's sums, over the realizations.
  [[nodiscard]] double eyelid_mean(double sum) const {
    return ratio(sum, static_cast<double>(cr_criteria.size()));
  }
  [[nodiscard]] Response response(const Series& profile) const;
  [[nodiscard]] const Response& late_response() const { return late_response_; }

 private:
  [[nodiscard]] double value_in_row(std::size_t row) const;

  const std::vector<MeasureInfo>& table_;
  const ResponseToPuff& puff_;
  Response late_response_;
};

/// Realizations of one point, over the trials of the whole point or of one of its phases.
class Pool {
 public:
  explicit Pool(const model::Protocol& protocol, std::optional<std::size_t> phase_number = {});

  /// Realizations count from 0 in the order that they are added.
  void add(const Measurements& measurements);
  /// Adds one from its state(). Measures that are newer than that count as not recorded.
  void add_state(std::span<const double> state);

  /// One realization as plain numbers, which fit files hold.
  [[nodiscard]] Series state(std::size_t realization) const;
  [[nodiscard]] std::size_t state_size() const;

  [[nodiscard]] Scope scope() const { return scope_; }
  /// How many realizations it holds.
  [[nodiscard]] std::size_t size() const { return realizations_.size(); }
  [[nodiscard]] int trials() const { return trials_.count; }
  /// Those of its last phase.
  [[nodiscard]] int paired_trials() const { return paired_.count; }

  /// The sample may repeat realizations. The pool must outlive the sum.
  [[nodiscard]] PoolSum sum(std::span<const std::size_t> sample) const;
  /// Of each realization once.
  [[nodiscard]] PoolSum total() const;

  // Parts of sum(sample), with the same bits. A bootstrap takes thousands of sums, so these add up
  // only what they need, and take a series to work in.
  [[nodiscard]] Response late_response(std::span<const std::size_t> sample, Series& scratch) const;
  [[nodiscard]] ResponseShape shape(Series TrialSums::*course, std::span<const std::size_t> sample,
                                    Series& scratch) const;
  /// For a row of the table.
  [[nodiscard]] double value(std::span<const std::size_t> sample, std::size_t row,
                             Series& scratch) const;
  [[nodiscard]] Moments moments(std::span<const std::size_t> sample, std::size_t row) const;

 private:
  [[nodiscard]] model::TrialRange trials_named(Trials which) const;
  void add_eyelid(const Measurements& measurements, TrialSums& sums) const;
  void sum_profile(Series TrialSums::*profile, std::span<const std::size_t> sample,
                   Series& sum) const;
  template <class Visit>
  void walk_state(TrialSums& sums, const Visit& visit) const;

  Scope scope_;
  int all_trials_;
  model::TrialRange trials_, paired_, late_, late_extinction_;
  model::MeasureSettings settings_;
  std::size_t bins_;
  bool has_eyelid_, has_probes_;
  ResponseToPuff puff_;
  std::vector<TrialSums> realizations_;
};

}  // namespace blinksweep::measures
