#pragma once

#include <map>
#include <span>
#include <string>
#include <vector>

#include "blinksweep/measures/estimate.hpp"
#include "blinksweep/measures/measure.hpp"
#include "blinksweep/measures/statistics.hpp"
#include "blinksweep/model/protocol.hpp"

namespace blinksweep::measures {

/// Fractions of all clusters, in equal bins from -1 to 1.
struct Histogram {
  double bin_width = 0;
  Series fractions;
};

/// The statistics of one point by trial, by bin and by cluster: what the figures show.
/// A dataset that no realization recorded has no entry.
struct PointDetail {
  std::map<std::string, Series> by_trial;
  /// The same over blocks of trials, from `first_trial` to `last_trial`. Empty for a short run.
  std::map<std::string, Series> by_block;
  std::map<std::string, std::vector<Series>> by_bin;  // [trial][bin]
  std::map<std::string, Series> late_by_bin;          // over the late trials
  std::vector<std::vector<Estimate>> phase_profiles;  // the late nucleus rate, by phase and bin
  /// The late eyelid, by phase and sample. Empty without an eyelid.
  std::vector<std::vector<Estimate>> phase_eyelids;
  std::map<std::string, Histogram> histograms;
  std::map<std::string, std::map<std::string, double>> groups;  // all, well, ill
  /// M and R of an evenly spaced sample of the clusters.
  Series sampled_matching;
  Series sampled_reproducibility;
};

class DetailBuilder {
 public:
  explicit DetailBuilder(const model::Parameters& parameters) : protocol_(parameters) {}

  void add(const Measurements& measurements);
  /// Needs at least one realization.
  [[nodiscard]] PointDetail finish() const;

 private:
  using Curves = std::map<std::string, Series>;

  [[nodiscard]] Curves learning_in(std::span<const model::TrialRange> blocks) const;
  [[nodiscard]] Curves response_in(std::span<const model::TrialRange> blocks) const;
  [[nodiscard]] Curves shares_by_trial() const;
  [[nodiscard]] Curves shares_in(std::span<const model::TrialRange> blocks) const;
  void add_eyelid(const Measurements& measurements);
  void describe_bins(PointDetail& detail) const;
  void describe_phases(PointDetail& detail) const;
  void describe_clusters(PointDetail& detail) const;

  model::Protocol protocol_;
  std::map<std::string, std::vector<Moments>> trial_curves_, binned_curves_;
  std::vector<std::vector<float>> nucleus_rates_;  // for each realization
  /// Under the name of their share, for each realization and trial: 1 with a response, or 0.
  std::map<std::string, std::vector<Series>> responses_;
  std::vector<std::vector<Series>> late_eyelids_;  // by phase and realization
  Series matching_, input_matching_, reproducibility_;
};

}  // namespace blinksweep::measures
