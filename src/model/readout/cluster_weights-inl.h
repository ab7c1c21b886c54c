// The loop over a draft's weights. A rule gives it the change of one vector of clusters.

#if defined(BLINKSWEEP_CLUSTER_WEIGHTS_INL_H) == defined(HWY_TARGET_TOGGLE)
#ifdef BLINKSWEEP_CLUSTER_WEIGHTS_INL_H
#undef BLINKSWEEP_CLUSTER_WEIGHTS_INL_H
#else
#define BLINKSWEEP_CLUSTER_WEIGHTS_INL_H
#endif

#include <array>
#include <cstddef>
#include <numeric>

#include "model/common/simd-inl.h"
#include "model/readout/cluster_weights.hpp"
#include "model/readout/plasticity_rule.hpp"

HWY_BEFORE_NAMESPACE();
namespace blinksweep::model::HWY_NAMESPACE {

/// The changes are summed in this many places, so that all processors give the same bits.
inline constexpr std::size_t sum_places = 8;
inline constexpr hn::CappedTag<double, sum_places> doubles;
using Doubles = hn::Vec<decltype(doubles)>;

/// The amounts of a vector of clusters, each times `factor`.
HWY_INLINE Doubles scaled(const float* amounts, double factor) {
  const hn::Rebind<float, decltype(doubles)> narrow;
  return hn::Mul(hn::PromoteTo(doubles, hn::Load(narrow, amounts)), hn::Set(doubles, factor));
}

/// `change(first_cluster, weights, gained, lost)` returns the new weights, and adds to the sums.
template <class Change>
HWY_INLINE WeightChange change_each_cluster(ClusterWeights& weights, Change change) {
  const hn::Rebind<float, decltype(doubles)> narrow;
  constexpr std::size_t width = hn::MaxLanes(doubles);
  double* const HWY_RESTRICT precise = weights.precise.data();
  float* const HWY_RESTRICT rounded = weights.rounded.data();

  std::array<Doubles, sum_places / width> gained, lost;
  for (std::size_t part = 0; part < gained.size(); ++part)
    gained[part] = lost[part] = hn::Zero(doubles);
  for (std::size_t first = 0, end = weights.precise.size(); first < end; first += sum_places) {
    HWY_UNROLL(4)
    for (std::size_t part = 0; part < gained.size(); ++part) {
      const std::size_t at = first + part * width;
      const Doubles now = change(at, hn::Load(doubles, precise + at), gained[part], lost[part]);
      hn::Store(now, doubles, precise + at);
      hn::Store(hn::DemoteTo(narrow, now), narrow, rounded + at);
    }
  }
  const auto over_cells = [&](const auto& parts) HWY_ATTR {
    std::array<double, sum_places> sums;
    for (std::size_t part = 0; part < parts.size(); ++part)
      hn::StoreU(parts[part], doubles, &sums[part * width]);
    return static_cast<double>(weights.layout.cluster_size) *
           std::accumulate(sums.begin(), sums.end(), 0.0);
  };
  return {.ltd = -over_cells(lost), .ltp = over_cells(gained)};
}

}  // namespace blinksweep::model::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#endif
