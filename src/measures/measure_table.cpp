#include "blinksweep/measures/measure_table.hpp"

#include <cmath>
#include <initializer_list>
#include <stdexcept>

#include "blinksweep/measures/eyelid_trials.hpp"
#include "blinksweep/measures/pool.hpp"
#include "blinksweep/support/lookup.hpp"

namespace blinksweep::measures {

// The observers. Each is defined in the file of its name.
// NOLINTBEGIN(readability-redundant-declaration): it is so only when the files are joined
MakeGranularMeasure first_trial_activity, matching, pattern_variety, reproducibility, time_contrast;
MakeReadoutMeasure eyelid_trace, learning_curves;
// NOLINTEND(readability-redundant-declaration)

namespace {

struct Tables {
  using Label = MeasureInfo::Label;

  std::vector<DatasetInfo> datasets;
  std::vector<MeasureInfo> measures;
  std::vector<MeasureInfo> phase_measures;

  /// Stored, and not summarised under this name.
  void dataset(const char* name, Extent extent, MakeMeasure observer, const char* unit,
               Bounds bounds, const char* meaning) {
    datasets.push_back({name, extent, observer, unit, bounds, meaning});
  }

  /// Stored, and summarised as its mean. One by trial is averaged over the paired trials.
  void measure(const char* name, Extent extent, MakeMeasure observer, const char* unit,
               Bounds bounds, const Label& label, const char* meaning) {
    dataset(name, extent, observer, unit, bounds, meaning);
    mean(name, name, Trials::paired, label, std::string("mean of: ") + meaning);
  }

  /// The mean of a dataset that stands higher in the table.
  void mean(const char* name, const std::string& of, Trials trials, const Label& label,
            const std::string& meaning) {
    const DatasetInfo* dataset = find_named(datasets, of);
    if (dataset == nullptr) throw std::logic_error("no dataset is named " + of);
    measures.push_back({name, dataset->unit, label, meaning, {dataset->bounds}, of, trials});
  }

  void formula(std::initializer_list<Scope> scopes, const char* name, const char* unit,
               const Label& label, const char* meaning, double (*of_sum)(const PoolSum&),
               const IntervalRule& interval) {
    for (const Scope scope : scopes) {
      (scope == Scope::point ? measures : phase_measures)
          .push_back({name, unit, label, meaning, interval, "", Trials::paired, of_sum});
    }
  }

  /// For a point and for a phase.
  void of_eyelid(const char* name, const char* unit, const Label& label, const char* meaning,
                 double (*of_sum)(const PoolSum&), const IntervalRule& interval) {
    formula({Scope::point, Scope::phase}, name, unit, label, meaning, of_sum, interval);
    measures.back().needs_eyelid = phase_measures.back().needs_eyelid = true;
  }

  /// A part of the response in the late trials, for a point and for a phase.
  void of_response(const char* name, const char* unit, const Label& label, const char* meaning,
                   double Response::*part, const IntervalRule& interval) {
    for (std::vector<MeasureInfo>* table : {&measures, &phase_measures})
      table->push_back({name, unit, label, meaning, interval, "", Trials::paired, nullptr, part});
  }
};

IntervalRule over(double (*denominator)(const PoolSum&), Bounds bounds) {
  return {.bounds = bounds, .method = IntervalRule::Method::quotient, .denominator = denominator};
}

IntervalRule median_of(Series (*trials)(const PoolSum&)) {
  return {.method = IntervalRule::Method::median_trial, .may_never_happen = true, .trials = trials};
}

IntervalRule response_time(IntervalRule::Method method) {
  return {{0, model::stage_length}, method, true};
}

IntervalRule time_in_shape(double ResponseShape::*part,
                           Series TrialSums::*course = &TrialSums::responding_profile) {
  IntervalRule rule = response_time(IntervalRule::Method::jumpy);
  rule.course = course;
  rule.shape = part;
  return rule;
}

/// New lines go last: scripts rely on the order of the summary's columns.
[[gnu::cold]] Tables build_tables() {
  using enum Extent;
  using enum Trials;
  using enum Scope;
  using Method = IntervalRule::Method;
  using P = const PoolSum&;
  constexpr Bounds any;
  Tables t;
  // clang-format off
  t.dataset("matching_index", by_cluster, matching, "", correlation_bounds, "matching index M");
  t.dataset("input_matching_index", by_cluster, matching, "", correlation_bounds, "input matching index M_in");
  t.dataset("variety", single, matching, "", any, "variety V of this network");
  t.dataset("pc_rate", by_trial_and_bin, learning_curves, "Hz", non_negative, "rate of a Purkinje cell");
  t.dataset("cn_rate", by_trial_and_bin, learning_curves, "Hz", non_negative, "rate of the nucleus");
  t.dataset("io_rate", by_trial_and_bin, learning_curves, "Hz", non_negative, "rate of the olive");
  t.dataset("pf_weight", by_trial_and_bin, learning_curves, "", non_negative, "mean J/J_0 of the active parallel fibres");
  t.dataset("ltd", by_trial, learning_curves, "", any, "change of J/J_0 by depression, mean over granule cells");
  t.dataset("ltp", by_trial, learning_curves, "", non_negative, "change of J/J_0 by potentiation, mean over granule cells");
  t.dataset("io_excitation", by_trial, learning_curves, "pA", any, "mean inward current from the puff to the olive in the trial stage");
  t.dataset("io_inhibition", by_trial, learning_curves, "pA", any, "mean outward current from the nucleus to the olive in the trial stage");

  t.formula({point}, "variety", "", {"V", "variety"}, "standard deviation of M over its mean, over the clusters of all realizations", [](P p) { return p.of("matching_mean").variety(); }, over([](P p) { return p.value("matching_mean"); }, any));
  t.mean("matching_mean", "matching_index", first, {"mean of M"}, "mean of M");
  t.formula({point}, "matching_sd", "", {"s.d. of M"}, "standard deviation of M", [](P p) { return p.of("matching_mean").deviation(); }, {share_bounds});
  t.formula({point}, "well_matched", "", {"well-matched share"}, "share of the clusters with M above 0", [](P p) { const Moments& m = p.of("matching_mean"); return ratio(m.positive, m.count); }, {share_bounds});
  t.of_response("timing", "", {"T_d*", "timing"}, "correlation of the nucleus rate with the puff, in the late trials", &Response::timing, {correlation_bounds, Method::correlation});
  t.of_response("strength", "Hz", {"S*", "strength"}, "half the range of the nucleus rate, in the late trials", &Response::strength, {non_negative});
  t.of_response("efficiency", "Hz", {"L_e*", "learning efficiency"}, "timing times strength", &Response::efficiency, {any});
  t.formula({point}, "naive_efficiency", "Hz", {"untrained L_e"}, "the same in the first trial", [](P p) { return p.response(p.first_profile).efficiency; }, {any});
  t.formula({point}, "efficiency_change", "Hz", {"change of L_e"}, "efficiency, less that of as many trials just before the late ones", [](P p) { return p.late_response().efficiency - p.response(p.earlier_profile).efficiency; }, {any});
  t.formula({point, phase}, "response_trial", "", {"response trial"}, "first trial by which the nucleus has fired in half of the realizations", [](P p) { return reached_by_half(p.first_spikes); }, median_of([](P p) { return p.first_spikes; }));
  t.formula({point, phase}, "response_centre", "ms", {"response centre"}, "centre of mass of the nucleus rate, in the late trials", [](P p) { return centre_of(p.late_profile); }, response_time(Method::smooth));
  t.formula({point}, "group_ratio", "", {"R_sp", "group ratio"}, "clusters with M above 0, over the others", [](P p) { const Moments& m = p.of("matching_mean"); return ratio(m.positive, m.count - m.positive); }, over([](P p) { return 1 - p.value("well_matched"); }, non_negative));
  t.formula({point}, "input_variety", "", {"V_in", "input variety"}, "standard deviation of M_in over its mean", [](P p) { return p.of("input_matching_mean").variety(); }, over([](P p) { return p.value("input_matching_mean"); }, any));
  t.mean("input_matching_mean", "input_matching_index", first, {"mean of M_in"}, "mean of M_in");
  t.measure("reproducibility", by_cluster, reproducibility, "", correlation_bounds, {"R", "reproducibility"}, "reproducibility R");
  t.formula({point}, "learning_progress", "", {"L_p", "learning progress"}, "the olive's inhibition over its excitation, in the late trials", [](P p) { return ratio(p.of("late_io_inhibition").sum, std::abs(p.of("late_io_excitation").sum)); }, over([](P p) { return std::abs(p.value("late_io_excitation")); }, non_negative));
  t.measure("time_contrast", single, time_contrast, "", any, {"time contrast"}, "correlation of cluster patterns at the same time of successive trials, less that at distant times");
  t.mean("late_io_excitation", "io_excitation", late, {"trained olive excitation"}, "mean of io_excitation in the late trials");
  t.mean("late_io_inhibition", "io_inhibition", late, {"trained olive inhibition"}, "mean of io_inhibition in the late trials");
  t.measure("gr_rate_onset", single, first_trial_activity, "Hz", non_negative, {"granule rate at the onset"}, "granule rate at the tone's onset, first trial");
  t.measure("gr_rate_trial", single, first_trial_activity, "Hz", non_negative, {"granule rate in the trial stage"}, "granule rate in the rest of the trial stage, first trial");
  t.measure("gr_rate_break", single, first_trial_activity, "Hz", non_negative, {"granule rate in the break"}, "granule rate in the break, first trial");
  t.measure("go_rate_trial", single, first_trial_activity, "Hz", non_negative, {"Golgi rate in the trial stage"}, "Golgi rate in the trial stage after the onset, first trial");
  t.measure("activation_trial", single, first_trial_activity, "", share_bounds, {"activation in the trial stage"}, "share of granule cells active in a bin of the trial stage, first trial");
  t.measure("activation_break", single, first_trial_activity, "", share_bounds, {"activation in the break"}, "share of granule cells active in a bin of the break, first trial");
  t.mean("first_pc_rate", "pc_rate", first, {"untrained Purkinje rate"}, "mean of pc_rate in the first trial");
  t.mean("late_pc_rate", "pc_rate", late, {"trained Purkinje rate"}, "mean of pc_rate in the late trials");
  t.mean("first_io_rate", "io_rate", first, {"untrained olive rate"}, "mean of io_rate in the first trial");
  t.mean("late_io_rate", "io_rate", late, {"trained olive rate"}, "mean of io_rate in the late trials");
  t.mean("late_pf_weight", "pf_weight", late, {"trained weight J/J_0"}, "mean of pf_weight in the late trials");
  t.mean("late_ltd", "ltd", late, {"trained LTD"}, "mean of ltd in the late trials");
  t.mean("late_ltp", "ltp", late, {"trained LTP"}, "mean of ltp in the late trials");
  t.measure("us_spikes", by_trial, learning_curves, "", non_negative, {"puff spikes in a trial"}, "spikes of the puff's fibre in a trial");
  t.mean("late_cn_rate", "cn_rate", late, {"trained nucleus rate"}, "mean of cn_rate in the late trials");
  t.mean("extinguished_cn_rate", "cn_rate", late_extinction, {"nucleus rate after extinction"}, "mean of cn_rate in the late trials of the last phase, if that follows the paired one; otherwise null");
  t.formula({point}, "residual_response", "", {"response left"}, "extinguished_cn_rate over late_cn_rate", [](P p) { return ratio(p.value("extinguished_cn_rate"), p.value("late_cn_rate")); }, over([](P p) { return p.value("late_cn_rate"); }, non_negative));
  t.dataset("mf_cn_weight", by_trial, learning_curves, "", non_negative, "mean weight of the mossy fibres on the nucleus at the trial's end, over the starting one");
  t.mean("late_mf_cn_weight", "mf_cn_weight", late, {"trained nucleus weight"}, "mean of mf_cn_weight in the late trials");
  t.formula({point}, "variety_angle", "degrees", {"V angle", "variety"}, "atan2(matching_sd, matching_mean): V is its tangent, and it passes smoothly through 90 where V is infinite", [](P p) { return p.of("matching_mean").angle(); }, {{0, 180}});
  t.measure("pattern_variety", single, pattern_variety, "", any, {"pattern variety"}, "correlation of a cluster's rate with its own in the next trial, less that with every cluster's");
  t.measure("gr_ripple", single, first_trial_activity, "", non_negative, {"granule ripple"}, "standard deviation over mean of the granule rate, in the 50 ms bins from 50 ms to the tone's end, first trial");
  t.formula({phase}, "response_share", "", {"share with a response"}, "share of the phase's trials in which the nucleus fires measure.response_spikes times anywhere in the stage, before or after the puff", [](P p) { return ratio(p.share, p.realizations()); }, {share_bounds, Method::share});
  t.formula({phase}, "trials_to_criterion", "", {"trials to criterion"}, "first trial by which half of the realizations have met the criterion", [](P p) { return reached_by_half(p.criteria); }, median_of([](P p) { return p.criteria; }));
  t.formula({phase}, "onset_latency", "ms", {"onset latency"}, "when the mean of the late responses first reaches a tenth of its peak", [](P p) { return shape_of(p.responding_profile).onset; }, time_in_shape(&ResponseShape::onset));
  t.formula({phase}, "peak_time", "ms", {"peak time"}, "middle of its highest bin; bins under 50 ms are smoothed first", [](P p) { return shape_of(p.responding_profile).peak; }, time_in_shape(&ResponseShape::peak));
  t.formula({phase}, "response_width", "ms", {"response width"}, "width of that peak at half its height", [](P p) { return shape_of(p.responding_profile).width; }, time_in_shape(&ResponseShape::width));
  t.formula({phase}, "late_response_share", "", {"late share with a response"}, "the same in the late trials", [](P p) { return ratio(p.late_share, p.realizations()); }, {share_bounds, Method::share});
  // A fit file holds no moments of a phase, so this comes from the profile.
  t.formula({phase}, "late_cn_rate", "Hz", {"trained nucleus rate"}, "mean of cn_rate in the late trials", [](P p) { return moments_of(p.mean(p.late_profile)).mean(); }, {non_negative});
  t.dataset("us_given", by_trial, learning_curves, "", share_bounds, "1 if the trial had its puff, and 0 if not");
  t.dataset("us_time", by_trial, learning_curves, "ms", non_negative, "when the middle of the puff was due, from the tone's onset");
  t.measure("io_rate_break", by_trial, learning_curves, "Hz", non_negative, {"resting olive rate"}, "rate of the olive in the second half of the break");
  t.measure("pc_rate_break", by_trial, learning_curves, "Hz", non_negative, {"resting Purkinje rate"}, "rate of a Purkinje cell in the second half of the break");
  t.measure("cn_rate_break", by_trial, learning_curves, "Hz", non_negative, {"resting nucleus rate"}, "rate of the nucleus in the second half of the break");
  t.dataset("eyelid", by_trial_and_eyelid_time, eyelid_trace, "", share_bounds, "closure of the eyelid, from 0 open to 1 closed; only if eyelid.gain is above 0");
  t.of_eyelid("cr_share", "", {"share with a CR"}, "share of the trials with a conditioned response (CR): the eyelid passes measure.cr_threshold before the puff's time", [](P p) { return p.eyelid_mean(p.cr_share); }, {share_bounds, Method::share});
  t.of_eyelid("cr_amplitude", "", {"CR amplitude"}, "the eyelid at the puff's time, in the late trials", [](P p) { return p.eyelid_mean(p.cr_amplitude); }, {share_bounds});
  t.of_eyelid("eyelid_peak_time", "ms", {"eyelid peak time"}, "when the mean eyelid of the late trials is most closed", [](P p) { return peak_time_of(p.late_eyelid); }, time_in_shape(&ResponseShape::peak, &TrialSums::late_eyelid));
  t.of_eyelid("probe_peak_time", "ms", {"peak time on probes"}, "the same, in those late trials of a paired phase that had no puff", [](P p) { return peak_time_of(p.probe_eyelid); }, time_in_shape(&ResponseShape::peak, &TrialSums::probe_eyelid));
  t.of_eyelid("late_cr_share", "", {"late share with a CR"}, "share of the late trials with a CR", [](P p) { return p.eyelid_mean(p.late_cr_share); }, {share_bounds, Method::share});
  t.of_eyelid("trials_to_cr_criterion", "", {"trials to CR criterion"}, "first trial by which half of the realizations have met the criterion with CRs", [](P p) { return reached_by_half(p.cr_criteria); }, median_of([](P p) { return p.cr_criteria; }));
  // clang-format on
  return t;
}

const Tables& tables() {
  static const Tables built = build_tables();
  return built;
}

}  // namespace

std::vector<std::string> DatasetInfo::dimensions() const {
  if (extent == Extent::by_cluster) return {"cluster"};
  if (extent == Extent::by_trial) return {"trial"};
  if (extent == Extent::by_trial_and_bin) return {"trial", "bin"};
  if (extent == Extent::by_trial_and_eyelid_time) return {"trial", "eyelid_time"};
  return {};
}

const std::vector<DatasetInfo>& dataset_table() { return tables().datasets; }

const std::vector<MeasureInfo>& measure_table(Scope scope) {
  return scope == Scope::point ? tables().measures : tables().phase_measures;
}

std::size_t row_named(const std::vector<MeasureInfo>& table, std::string_view measure) {
  if (const MeasureInfo* row = find_named(table, measure))
    return static_cast<std::size_t>(row - table.data());
  throw std::out_of_range("no measure is named " + std::string(measure));
}

bool needs_eyelid(std::string_view measure) {
  const MeasureInfo* row = find_named(measure_table(), measure);
  return row != nullptr && row->needs_eyelid;
}

const DatasetInfo* find_dataset(std::string_view name) { return find_named(dataset_table(), name); }

double unrelated_matching_sd(const model::Parameters& parameters) {
  return 1 / std::sqrt(model::trial_length / static_cast<double>(parameters.measure.bin_width) - 1);
}

bool may_never_happen(std::string_view measure) {
  const MeasureInfo* row = find_named(measure_table(Scope::point), measure);
  if (row == nullptr) row = find_named(measure_table(Scope::phase), measure);
  return row != nullptr && row->interval.may_never_happen;
}

}  // namespace blinksweep::measures
