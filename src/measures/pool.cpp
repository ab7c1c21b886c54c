#include "blinksweep/measures/pool.hpp"

#include <algorithm>
#include <cmath>
#include <numeric>
#include <utility>

#include "blinksweep/measures/eyelid_trials.hpp"
#include "blinksweep/measures/responding_trials.hpp"
#include "blinksweep/measures/smoothing.hpp"

namespace blinksweep::measures {
namespace {

const model::Phase& pooled_phase(const model::Protocol& protocol,
                                 std::optional<std::size_t> number) {
  return number ? protocol.phases().at(*number) : protocol.last_paired();
}

}  // namespace

TrialSums& TrialSums::operator+=(const TrialSums& other) {
  first_spikes.insert(first_spikes.end(), other.first_spikes.begin(), other.first_spikes.end());
  criteria.insert(criteria.end(), other.criteria.begin(), other.criteria.end());
  share += other.share;
  late_share += other.late_share;
  add_to(first_profile, other.first_profile);
  add_to(late_profile, other.late_profile);
  add_to(earlier_profile, other.earlier_profile);
  add_to(responding_profile, other.responding_profile);
  for (std::size_t row = 0; row < other.moments.size(); ++row) moments[row] += other.moments[row];
  if (other.cr_criteria.empty()) return *this;
  cr_criteria.insert(cr_criteria.end(), other.cr_criteria.begin(), other.cr_criteria.end());
  cr_share += other.cr_share;
  late_cr_share += other.late_cr_share;
  cr_amplitude += other.cr_amplitude;
  add_to(late_eyelid, other.late_eyelid);
  add_to(probe_eyelid, other.probe_eyelid);
  return *this;
}

PoolSum::PoolSum(TrialSums sums, Scope scope, const ResponseToPuff& puff)
    : TrialSums(std::move(sums)),
      table_(measure_table(scope)),
      puff_(puff),
      late_response_(response(late_profile)) {}

double PoolSum::value_in_row(std::size_t row) const {
  if (table_[row].response != nullptr) return late_response_.*table_[row].response;
  return table_[row].formula == nullptr ? moments[row].mean() : table_[row].formula(*this);
}

double PoolSum::value(std::string_view measure) const {
  return value_in_row(row_named(table_, measure));
}

Series PoolSum::values() const {
  Series all(table_.size());
  for (std::size_t row = 0; row < all.size(); ++row) all[row] = value_in_row(row);
  return all;
}

const Moments& PoolSum::of(std::string_view measure) const {
  return moments[row_named(table_, measure)];
}

Series PoolSum::mean(Series profile) const {
  for (double& rate : profile) rate /= realizations();
  return profile;
}

Response PoolSum::response(const Series& profile) const {
  Series rates = mean(profile);
  return puff_.of(rates);
}

Pool::Pool(const model::Protocol& protocol, std::optional<std::size_t> phase_number)
    : scope_(phase_number ? Scope::phase : Scope::point),
      all_trials_(protocol.trials()),
      bins_(stage_bins(protocol.start())),
      has_eyelid_(model::has_eyelid(protocol.start()) &&
                  pooled_phase(protocol, phase_number).trials.count > 0),
      has_probes_(pooled_phase(protocol, phase_number).has_probes()),
      puff_(puff_by_bin(pooled_phase(protocol, phase_number))) {
  const model::Phase& phase = pooled_phase(protocol, phase_number);
  const model::Phase& last = protocol.phase_of(protocol.trials());
  paired_ = phase.trials;
  trials_ = phase_number ? paired_ : model::TrialRange{0, paired_.end()};
  late_ = late_trials(phase);
  if (!phase_number && &last != &phase) late_extinction_ = late_trials(last);
  settings_ = phase.values.measure;
}

model::TrialRange Pool::trials_named(Trials which) const {
  if (which == Trials::first) return {trials_.first, std::min(1, trials_.count)};
  if (which == Trials::paired) return paired_;
  return which == Trials::late ? late_ : late_extinction_;
}

void Pool::add(const Measurements& measurements) {
  TrialSums& sums = realizations_.emplace_back();
  for (const MeasureInfo& measure : measure_table(scope_)) {
    const auto found = measurements.find(measure.dataset);
    std::span<const float> values;
    if (found != measurements.end()) values = found->second;
    if (!values.empty() && find_dataset(measure.dataset)->is_by_trial()) {
      const auto per_trial = std::ssize(values) / all_trials_;
      const model::TrialRange chosen = trials_named(measure.trials);
      values = {values.begin() + chosen.first * per_trial,
                values.begin() + chosen.end() * per_trial};
    }
    sums.moments.push_back(moments_of(values));
  }

  if (has_eyelid_ && EyelidTrials::are_in(measurements)) add_eyelid(measurements, sums);
  const NucleusTrials nucleus(measurements.at("cn_rate"), settings_);
  sums.first_spikes = {nucleus.first_spike(trials_)};
  sums.late_profile = nucleus.mean_profile(late_);
  // An interval adds these up many times, so each scope keeps only what its measures use.
  while (!sums.moments.empty() && sums.moments.back().count == 0) sums.moments.pop_back();
  if (scope_ == Scope::point) {
    sums.first_profile = nucleus.mean_profile(trials_named(Trials::first));
    if (late_.first - late_.count >= paired_.first)
      sums.earlier_profile = nucleus.mean_profile({late_.first - late_.count, late_.count});
    return;
  }
  sums.criteria = {criterion_met(nucleus, trials_, settings_)};
  sums.share = share_responding(nucleus, trials_);
  sums.late_share = share_responding(nucleus, late_);
  sums.responding_profile.resize(sums.late_profile.size());
  for (int trial = late_.first; trial < late_.end(); ++trial) {
    if (nucleus.responds(trial)) add_to(sums.responding_profile, nucleus.profile(trial));
  }
}

void Pool::add_eyelid(const Measurements& measurements, TrialSums& sums) const {
  const EyelidTrials eyelid(measurements, settings_);
  sums.cr_criteria = {criterion_met(eyelid, paired_, settings_)};
  sums.cr_share = share_responding(eyelid, paired_);
  sums.late_cr_share = share_responding(eyelid, late_);
  sums.cr_amplitude = eyelid.amplitude(late_);
  sums.late_eyelid = eyelid.mean_trace(late_);
  if (has_probes_) sums.probe_eyelid = eyelid.summed_probes(late_);
}

/// Visits each number of a state, in the order of the fit file's format, both to write and to read.
/// That of a point may grow at its end.
template <class Visit>
void Pool::walk_state(TrialSums& sums, const Visit& visit) const {
  const auto series = [&](Series& values, std::size_t size, double filler) {
    values.resize(size, filler);
    for (double& value : values) visit(value);
  };
  sums.moments.resize(measure_table(scope_).size());
  series(sums.first_spikes, 1, 0);
  if (has_eyelid_) {
    series(sums.cr_criteria, 1, 0);
    for (double* value : {&sums.cr_share, &sums.late_cr_share, &sums.cr_amplitude}) visit(*value);
    series(sums.late_eyelid, eyelid_samples, 0);
    if (has_probes_) series(sums.probe_eyelid, eyelid_samples, 0);
  }
  if (scope_ == Scope::phase) {
    series(sums.criteria, 1, 0);
    visit(sums.share);
    visit(sums.late_share);
    for (Series* profile : {&sums.late_profile, &sums.responding_profile}) {
      series(*profile, bins_, 0);
      if (trials_.count == 0) profile->clear();
    }
    return;
  }
  for (Series* profile : {&sums.first_profile, &sums.late_profile, &sums.earlier_profile}) {
    series(*profile, bins_, undefined);
    if (std::isnan(profile->front())) profile->clear();
  }
  for (Moments& of : sums.moments) {
    for (double* value : {&of.count, &of.sum, &of.squares, &of.positive}) visit(*value);
  }
}

void Pool::add_state(std::span<const double> state) {
  auto next = state.begin();
  walk_state(realizations_.emplace_back(),
             [&](double& value) { value = next == state.end() ? 0 : *next++; });
}

Series Pool::state(std::size_t realization) const {
  TrialSums sums = realizations_.at(realization);
  Series state;
  walk_state(sums, [&](double value) { state.push_back(value); });
  return state;
}

std::size_t Pool::state_size() const {
  TrialSums sums;
  std::size_t size = 0;
  walk_state(sums, [&](double /*value*/) { ++size; });
  return size;
}

PoolSum Pool::sum(std::span<const std::size_t> sample) const {
  TrialSums sums{.moments = std::vector<Moments>(measure_table(scope_).size())};
  for (const std::size_t drawn : sample) sums += realizations_[drawn];
  return {std::move(sums), scope_, puff_};
}

PoolSum Pool::total() const {
  std::vector<std::size_t> all(size());
  std::iota(all.begin(), all.end(), 0);
  return sum(all);
}

void Pool::sum_profile(Series TrialSums::*profile, std::span<const std::size_t> sample,
                       Series& sum) const {
  if (sample.empty()) return sum.clear();
  sum = realizations_[sample.front()].*profile;
  for (const std::size_t drawn : sample.subspan(1)) add_to(sum, realizations_[drawn].*profile);
}

double Pool::value(std::span<const std::size_t> sample, std::size_t row, Series& scratch) const {
  const MeasureInfo& measure = measure_table(scope_)[row];
  if (measure.response != nullptr) return late_response(sample, scratch).*measure.response;
  return measure.formula == nullptr ? moments(sample, row).mean() : measure.formula(sum(sample));
}

Response Pool::late_response(std::span<const std::size_t> sample, Series& scratch) const {
  sum_profile(&TrialSums::late_profile, sample, scratch);
  for (double& rate : scratch) rate /= static_cast<double>(sample.size());
  return puff_.of(scratch);
}

ResponseShape Pool::shape(Series TrialSums::*course, std::span<const std::size_t> sample,
                          Series& scratch) const {
  sum_profile(course, sample, scratch);
  if (course == &TrialSums::responding_profile) return shape_of(scratch);
  return {.peak = peak_time_of(scratch)};
}

Moments Pool::moments(std::span<const std::size_t> sample, std::size_t row) const {
  Moments sum;
  for (const std::size_t drawn : sample) {
    if (row < realizations_[drawn].moments.size()) sum += realizations_[drawn].moments[row];
  }
  return sum;
}

}  // namespace blinksweep::measures
