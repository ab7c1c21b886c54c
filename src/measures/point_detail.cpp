#include "blinksweep/measures/point_detail.hpp"

#include <algorithm>
#include <cmath>
#include <numeric>
#include <string>

#include "blinksweep/measures/eyelid_trials.hpp"
#include "blinksweep/measures/jackknife.hpp"
#include "blinksweep/measures/measure_table.hpp"
#include "blinksweep/measures/response.hpp"
#include "blinksweep/measures/smoothing.hpp"

namespace blinksweep::measures {
namespace {

constexpr std::size_t most_sampled_clusters = 1500;
constexpr double matching_bin = 0.025;
constexpr double reproducibility_bin = 0.01;

/// A round number of trials, so that a learning curve has about 30 blocks.
int block_size(int trials) {
  constexpr int most_blocks = 45;
  for (int power = 1;; power *= 10) {
    for (const int size : {power, 2 * power, 5 * power}) {
      if (size * most_blocks >= trials) return size;
    }
  }
}

/// None crosses from one phase into the next.
std::vector<model::TrialRange> blocks_of(const model::Protocol& protocol, int size) {
  std::vector<model::TrialRange> blocks;
  for (const model::Phase& phase : protocol.phases()) {
    for (int first = phase.trials.first; first < phase.trials.end(); first += size)
      blocks.push_back({first, std::min(size, phase.trials.end() - first)});
  }
  return blocks;
}

/// By bin, over some trials. `sums` is by trial and bin.
Series means_in(const std::vector<Moments>& sums, std::size_t bins, model::TrialRange trials) {
  Series means;
  for (std::size_t bin = 0; bin < bins; ++bin) {
    Moments sum;
    for (int trial = trials.first; trial < trials.end(); ++trial)
      sum += sums[static_cast<std::size_t>(trial) * bins + bin];
    means.push_back(sum.mean());
  }
  return means;
}

void append_to(std::map<std::string, Series>& curves, const std::string& name,
               const Estimate& estimate) {
  curves[name].push_back(estimate.value);
  curves[name + "_low"].push_back(estimate.low);
  curves[name + "_high"].push_back(estimate.high);
}

/// Value by value, over a sample of the realizations.
Series mean_of(const std::vector<Series>& by_realization, std::span<const std::size_t> sample) {
  Series mean;
  for (const std::size_t drawn : sample) add_to(mean, by_realization[drawn]);
  for (double& value : mean) value /= static_cast<double>(sample.size());
  return mean;
}

/// The same for a rising sample of the nucleus's rates, whose sum over all is `total`. A
/// jackknife's samples lack few realizations, so it is quicker to take those away. It is also
/// exact: the rates are floats that count spikes, so their sums in doubles are never rounded.
Series mean_rates(const std::vector<std::vector<float>>& by_realization, const Series& total,
                  std::span<const std::size_t> sample) {
  const bool most = 2 * sample.size() > by_realization.size();
  Series mean = most ? total : Series(total.size());
  const double sign = most ? -1 : 1;
  for (std::size_t realization = 0; realization < by_realization.size(); ++realization) {
    if (std::ranges::binary_search(sample, realization) == most) continue;
    for (std::size_t i = 0; i < mean.size(); ++i) mean[i] += sign * by_realization[realization][i];
  }
  for (double& value : mean) value /= static_cast<double>(sample.size());
  return mean;
}

/// Value by value, with intervals.
std::vector<Estimate> mean_course(const std::vector<Series>& by_realization, Bounds bounds) {
  const Jackknife jackknife(by_realization.size(), [&](std::span<const std::size_t> sample) {
    return mean_of(by_realization, sample);
  });
  std::vector<Estimate> course;
  for (std::size_t i = 0; i < jackknife.values().size(); ++i)
    course.push_back(bounds.limit(jackknife.smooth(i)));
  return course;
}

template <class Trials>
Series responses_of(const Trials& trials, int count) {
  Series responses;
  for (int trial = 0; trial < count; ++trial) responses.push_back(trials.responds(trial) ? 1 : 0);
  return responses;
}

Histogram histogram_of(const Series& values, double bin_width, double total) {
  Histogram histogram{bin_width, Series(static_cast<std::size_t>(std::lround(2 / bin_width)))};
  const auto last = static_cast<double>(histogram.fractions.size() - 1);
  for (const double value : values) {
    if (std::isnan(value)) continue;
    const double bin = std::clamp(std::floor((value + 1) / bin_width), 0.0, last);
    histogram.fractions[static_cast<std::size_t>(bin)] += 1 / total;
  }
  return histogram;
}

Series ratios_of(const Series& above, const Series& below) {
  Series ratios;
  for (std::size_t i = 0; i < above.size(); ++i)
    ratios.push_back(std::abs(ratio(above[i], below[i])));
  return ratios;
}

}  // namespace

void DetailBuilder::add(const Measurements& measurements) {
  for (const auto& [name, values] : measurements) {
    const DatasetInfo& dataset = *find_dataset(name);
    if (dataset.extent != Extent::by_trial && dataset.extent != Extent::by_trial_and_bin) continue;
    std::vector<Moments>& sums =
        (dataset.extent == Extent::by_trial ? trial_curves_ : binned_curves_)[name];
    sums.resize(values.size());
    for (std::size_t i = 0; i < values.size(); ++i) sums[i].add(values[i]);
  }
  nucleus_rates_.push_back(measurements.at("cn_rate"));
  responses_["response_share"].push_back(responses_of(
      NucleusTrials(nucleus_rates_.back(), protocol_.start().measure), protocol_.trials()));
  if (EyelidTrials::are_in(measurements)) add_eyelid(measurements);
  const auto append = [&](Series& all, const char* name) {
    all.insert(all.end(), measurements.at(name).begin(), measurements.at(name).end());
  };
  append(matching_, "matching_index");
  append(input_matching_, "input_matching_index");
  append(reproducibility_, "reproducibility");
}

void DetailBuilder::add_eyelid(const Measurements& measurements) {
  const EyelidTrials eyelid(measurements, protocol_.start().measure);
  responses_["cr_share"].push_back(responses_of(eyelid, protocol_.trials()));
  std::vector<Moments>& amplitudes = trial_curves_["cr_amplitude"];
  amplitudes.resize(static_cast<std::size_t>(protocol_.trials()));
  for (int trial = 0; trial < protocol_.trials(); ++trial)
    amplitudes.begin()[trial].add(eyelid.amplitude({trial, 1}));
  late_eyelids_.resize(protocol_.named_phases().size());
  for (std::size_t phase = 0; phase < late_eyelids_.size(); ++phase)
    late_eyelids_[phase].push_back(eyelid.mean_trace(late_trials(protocol_.phases()[phase])));
}

PointDetail DetailBuilder::finish() const {
  PointDetail detail;
  const auto curves_in = [&](std::span<const model::TrialRange> blocks, Curves curves) {
    curves.merge(learning_in(blocks));
    curves.merge(response_in(blocks));
    return curves;
  };
  detail.by_trial = curves_in(blocks_of(protocol_, 1), shares_by_trial());
  if (const int size = block_size(protocol_.trials()); size > 1) {
    const std::vector<model::TrialRange> blocks = blocks_of(protocol_, size);
    detail.by_block = curves_in(blocks, shares_in(blocks));
    for (const model::TrialRange& block : blocks) {
      detail.by_block["first_trial"].push_back(block.first + 1);
      detail.by_block["last_trial"].push_back(block.end());
    }
  }
  describe_bins(detail);
  describe_phases(detail);
  describe_clusters(detail);
  return detail;
}

void DetailBuilder::describe_bins(PointDetail& detail) const {
  const std::size_t bins = stage_bins(protocol_.start());
  for (const auto& [name, sums] : binned_curves_) {
    for (int trial = 0; trial < protocol_.trials(); ++trial)
      detail.by_bin[name].push_back(means_in(sums, bins, {trial, 1}));
    detail.late_by_bin[name] = means_in(sums, bins, late_trials(protocol_.last_paired()));
  }
}

DetailBuilder::Curves DetailBuilder::learning_in(std::span<const model::TrialRange> blocks) const {
  Curves curves;
  for (const model::TrialRange& block : blocks) {
    for (const auto& [name, sums] : binned_curves_) {
      const Series means = means_in(sums, stage_bins(protocol_.start()), block);
      curves[name].push_back(moments_of(means).mean());
      curves[name + "_modulation"].push_back(modulation(means));
    }
    for (const auto& [name, sums] : trial_curves_)
      curves[name].push_back(means_in(sums, 1, block).front());
  }
  curves["ltd_ltp_ratio"] = ratios_of(curves["ltd"], curves["ltp"]);
  curves["learning_progress"] = ratios_of(curves["io_inhibition"], curves["io_excitation"]);
  return curves;
}

DetailBuilder::Curves DetailBuilder::response_in(std::span<const model::TrialRange> blocks) const {
  std::vector<ResponseToPuff> puffs;
  for (const model::Phase& phase : protocol_.phases()) puffs.emplace_back(puff_by_bin(phase));
  const std::size_t bins = stage_bins(protocol_.start());
  Series total;
  for (const std::vector<float>& rates : nucleus_rates_) add_to(total, rates);
  const Jackknife jackknife(nucleus_rates_.size(), [&](std::span<const std::size_t> sample) {
    const Series rates = mean_rates(nucleus_rates_, total, sample);
    Series values;
    Series profile(bins);
    for (const model::TrialRange& block : blocks) {
      std::ranges::fill(profile, 0);
      for (int trial = block.first; trial < block.end(); ++trial) {
        for (std::size_t bin = 0; bin < bins; ++bin)
          profile[bin] += rates[static_cast<std::size_t>(trial) * bins + bin];
      }
      for (double& rate : profile) rate /= block.count;
      const Response response = puffs[protocol_.phase_number(block.first)].of(profile);
      values.insert(values.end(), {response.timing, response.strength, response.efficiency});
    }
    return values;
  });

  Curves curves;
  for (std::size_t next = 0; next < jackknife.values().size();) {
    append_to(curves, "timing", jackknife.correlation(next++));
    append_to(curves, "strength", non_negative.limit(jackknife.smooth(next++)));
    append_to(curves, "efficiency", jackknife.smooth(next++));
  }
  return curves;
}

DetailBuilder::Curves DetailBuilder::shares_by_trial() const {
  const std::size_t count = nucleus_rates_.size();
  std::vector<Estimate> shares;  // by how many respond
  for (std::size_t some = 0; some <= count; ++some) shares.push_back(estimate_share(some, count));
  Curves curves;
  for (const auto& [name, responses] : responses_) {
    Series responding;
    for (const Series& by_trial : responses) add_to(responding, by_trial);
    for (const double some : responding)
      append_to(curves, name, shares[static_cast<std::size_t>(some)]);
  }
  return curves;
}

DetailBuilder::Curves DetailBuilder::shares_in(std::span<const model::TrialRange> blocks) const {
  Curves curves;
  for (const auto& [name, responses] : responses_) {
    std::vector<Series> by_realization;
    for (const Series& by_trial : responses) {
      Series& shares = by_realization.emplace_back();
      for (const model::TrialRange& block : blocks) {
        shares.push_back(
            std::accumulate(by_trial.begin() + block.first, by_trial.begin() + block.end(), 0.0) /
            block.count);
      }
    }
    for (const Estimate& share : mean_course(by_realization, {}))
      append_to(curves, name, share_bounds.limit(mean_share(share, by_realization.size())));
  }
  return curves;
}

void DetailBuilder::describe_phases(PointDetail& detail) const {
  for (const model::Phase& phase : protocol_.named_phases()) {
    std::vector<Series> profiles;
    for (const std::vector<float>& rates : nucleus_rates_)
      profiles.push_back(
          NucleusTrials(rates, phase.values.measure).mean_profile(late_trials(phase)));
    detail.phase_profiles.push_back(mean_course(profiles, non_negative));
  }
  for (const std::vector<Series>& traces : late_eyelids_)
    detail.phase_eyelids.push_back(mean_course(traces, share_bounds));
}

void DetailBuilder::describe_clusters(PointDetail& detail) const {
  const double firing = moments_of(matching_).count;
  detail.histograms["matching"] = histogram_of(matching_, matching_bin, firing);
  detail.histograms["input_matching"] =
      histogram_of(input_matching_, matching_bin, moments_of(input_matching_).count);

  for (const std::string group : {"all", "well", "ill"}) {
    Series matching;
    Series paired_matching;  // of the clusters that have an R
    Series reproducibility;
    double lowest = undefined;
    double highest = undefined;
    for (std::size_t i = 0; i < matching_.size(); ++i) {
      const double index = matching_[i];
      if (std::isnan(index) || group == (index > 0 ? "ill" : "well")) continue;
      matching.push_back(index);
      lowest = std::min(index, lowest);  // in this order, they pass over the NaN of the start
      highest = std::max(index, highest);
      if (std::isnan(reproducibility_[i])) continue;
      paired_matching.push_back(index);
      reproducibility.push_back(reproducibility_[i]);
    }
    const Moments moments = moments_of(matching);
    detail.groups[group] = {{"fraction", ratio(moments.count, firing)},
                            {"matching_mean", moments.mean()},
                            {"matching_sd", moments.deviation()},
                            {"matching_min", lowest},
                            {"matching_max", highest},
                            {"reproducibility", moments_of(reproducibility).mean()},
                            {"r", pearson(paired_matching, reproducibility)}};
    detail.histograms["reproducibility_" + group] =
        histogram_of(reproducibility, reproducibility_bin, firing);
  }

  const std::size_t sampled = std::min(matching_.size(), most_sampled_clusters);
  for (std::size_t i = 0; i < sampled; ++i) {
    detail.sampled_matching.push_back(matching_[i * matching_.size() / sampled]);
    detail.sampled_reproducibility.push_back(reproducibility_[i * matching_.size() / sampled]);
  }
}

}  // namespace blinksweep::measures
