#pragma once

#include <cstddef>
#include <cstdint>
#include <optional>
#include <span>
#include <string>
#include <string_view>
#include <vector>

#include "blinksweep/measures/bootstrap.hpp"
#include "blinksweep/measures/task_measures.hpp"

namespace blinksweep::measures {

struct NamedEstimate {
  std::string name;
  Estimate estimate;
};

/// Throws std::out_of_range for an unknown name.
const Estimate& estimate_named(const std::vector<NamedEstimate>& estimates, std::string_view name);

/// What the summary needs of one realization, or of several added together.
struct Digest {
  Moments matching;
  Moments input_matching;
  Moments reproducibility;
  std::vector<Moments> scalars;
  // Nucleus rates by bin, summed over the realizations.
  Series first_nucleus;
  Series late_nucleus;
  Series earlier_nucleus;  // as many trials as the late ones, just before them
  Series first_responses;  // each realization's first trial with a nucleus spike, or infinity

  Digest& operator+=(const Digest& other);
};

/// The finished realizations of one point.
class PointSample {
 public:
  explicit PointSample(const model::Parameters& parameters);

  /// Realizations come in rising order.
  void add(std::size_t realization, const Measurements& measurements);

  [[nodiscard]] const std::vector<std::size_t>& realizations() const { return realizations_; }
  [[nodiscard]] std::size_t silent_clusters() const { return silent_clusters_; }

  /// Every measure of the summary, with its interval.
  [[nodiscard]] std::vector<NamedEstimate> estimates(std::uint64_t seed) const;

  /// The measures that are set against one another across points.
  struct Headline {
    double variety, matching_sd, time_contrast, efficiency;
  };
  /// Over the given realizations, by number, which may repeat.
  [[nodiscard]] Headline headline(std::span<const std::size_t> realizations) const;

 private:
  [[nodiscard]] Digest sum_of(std::span<const std::size_t> indices) const;

  int trials_;
  int late_trials_;
  double bin_width_;
  Series puff_;
  std::vector<std::size_t> realizations_;
  std::vector<Digest> digests_;
  std::size_t silent_clusters_ = 0;
};

/// L_e* has settled if it differs from L_e of the trials before by less than this share of it.
inline constexpr double saturation_tolerance = 0.1;

/// True if the interval of efficiency_change lies within the tolerance; otherwise false if it
/// excludes zero. Empty if the data cannot tell, or there is no response.
std::optional<bool> has_saturated(const std::vector<NamedEstimate>& estimates);

/// Correlations with L_e* across points, over the realizations that are done at all of them.
struct Correlation {
  std::size_t realizations = 0;
  std::vector<NamedEstimate> estimates;  // r and spearman of V; r_matching_sd; r_time_contrast
};

Correlation correlate(std::span<const PointSample> points, std::uint64_t seed);

}  // namespace blinksweep::measures
