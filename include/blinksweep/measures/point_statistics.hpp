#pragma once

#include <cstddef>
#include <cstdint>
#include <functional>
#include <map>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "blinksweep/measures/pool_estimates.hpp"

namespace blinksweep::measures {

struct PhaseEstimates {
  std::string name;
  model::TrialRange trials;
  std::vector<NamedEstimate> estimates;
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

  [[nodiscard]] std::vector<PhaseEstimates> phase_estimates(std::uint64_t seed) const;

  /// How many of the realizations have a dataset.
  [[nodiscard]] std::size_t recorded(std::string_view dataset) const;

  /// Of the whole point, in the order of realizations().
  [[nodiscard]] const Pool& pool() const { return pool_; }

 private:
  model::Protocol protocol_;
  std::vector<std::size_t> realizations_;
  Pool pool_;
  std::vector<Pool> phase_pools_;
  std::map<std::string, std::size_t, std::less<>> recorded_;
  std::size_t silent_clusters_ = 0;
};

using Points = std::vector<const PointSample*>;

/// L_e* has settled if it differs from L_e of the trials before by less than this share of it.
inline constexpr double saturation_tolerance = 0.1;

/// True if the interval of efficiency_change lies within the tolerance; otherwise false if it
/// excludes zero. Empty if the data cannot tell, or there is no response.
std::optional<bool> has_saturated(const std::vector<NamedEstimate>& estimates);

/// Correlations with L_e* across points, over the realizations that are done at all of them.
struct Correlation {
  std::size_t realizations = 0;
  /// r and spearman of V, r_matching_sd and r_time_contrast. Then each r with the granule rate held
  /// constant, under its name with partial_ in front.
  std::vector<NamedEstimate> estimates;
  /// The points at which V's interval is unbounded. If there is one, V's correlations have none.
  std::size_t unbounded_points = 0;
};

inline constexpr std::size_t fewest_correlated_points = 3;

Correlation correlate(const Points& points, std::uint64_t seed);

}  // namespace blinksweep::measures
