// A rule whose steps do not depend on the weight, with W the window of ltd_window.hpp. In each
// step:
//   fibres that fire:                J += J_0 (ltp_rate - ltd_rate (sum of W over the olive's
//   spikes)) every fibre, if the olive fires: J -= J_0 ltd_rate (sum of W over its recent spikes)
// After each of those, J is kept from 0 to ceiling J_0.

#include <algorithm>
#include <array>
#include <span>

#include "model/readout/plasticity_rule.hpp"

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "model/readout/additive_rule.cpp"
#include <hwy/foreach_target.h>

#include "model/readout/cluster_weights-inl.h"
#include "model/readout/parallel_fibres-inl.h"

HWY_BEFORE_NAMESPACE();
namespace blinksweep::model::HWY_NAMESPACE {

/// A fibre that fires adds a step to its depression, within bounds.
struct AddBoundedStep {
  alignas(cache_line) ParallelFibres::ByReadout steps, least;
  std::size_t readouts;
  float* refused;  // [cluster][readout] what the bounds kept from being added

  template <class Tag>
  HWY_INLINE hn::Vec<Tag> operator()(Tag tag, std::size_t cluster, std::size_t first,
                                     hn::Vec<Tag> now) const {
    const auto unbounded = hn::Add(now, hn::Load(tag, &steps[first]));
    const auto next = hn::Min(hn::Max(unbounded, hn::Load(tag, &least[first])), hn::Set(tag, 1));
    float* const sum = refused + cluster * readouts + first;
    hn::Store(hn::Add(hn::Load(tag, sum), hn::Sub(unbounded, next)), tag, sum);
    return next;
  }
};

/// Returns the depression that the bounds refused.
ParallelFibres::ByReadout step_firing_fibres(ParallelFibres& fibres, const SpikeBuffer& spikes,
                                             const SpikeBuffer::Step& step, RingSegments& segments,
                                             const ParallelFibres::ByReadout& steps,
                                             const ParallelFibres::ByReadout& least) {
  constexpr std::size_t clusters = GranuleLayout::block_width;
  const std::size_t readouts = fibres.readouts;
  alignas(cache_line) std::array<float, (clusters + 1) * ParallelFibres::most_readouts> refused;
  std::fill_n(refused.begin(), (clusters + 1) * readouts, 0.0F);
  transmit_and_change(fibres, spikes, step, segments,
                      AddBoundedStep{steps, least, readouts, refused.data()});
  // Folding in half adds in the same order for any number of readouts.
  for (std::size_t half = clusters / 2 * readouts; half >= readouts; half /= 2) {
    for (std::size_t i = 0; i < half; ++i) refused[i] += refused[half + i];
  }
  ParallelFibres::ByReadout totals{};
  std::copy_n(refused.begin(), readouts, totals.begin());
  return totals;
}

double lower_recent_fibres(ParallelFibres& fibres, std::size_t readout, const SpikeBuffer& spikes,
                           const SpikeBuffer::Step& step, std::span<const float> rates) {
  return depress_by_recent_spikes(fibres, readout, spikes, step, rates,
                                  [](float loss, float depression)
                                      HWY_ATTR { return std::min(loss, 1 - depression); });
}

template <bool depresses>
WeightChange add_to_clusters(const Plasticity& plasticity, ClusterSpikes spikes,
                             ClusterWeights& weights) {
  const auto cells = static_cast<double>(weights.layout.cluster_size);
  const double ltp_rate = plasticity.ltp_rate / cells;
  const double ltd_rate = plasticity.ltd_rate / cells;
  const double ceiling = plasticity.ceiling;
  const auto add = [=](std::size_t at, Doubles now, Doubles& gained, Doubles& lost) HWY_ATTR {
    const Doubles raised = hn::Min(hn::Add(now, scaled(spikes.potentiating + at, ltp_rate)),
                                   hn::Set(doubles, ceiling));
    gained = hn::Add(gained, hn::Sub(raised, now));
    if (!depresses) return raised;
    const Doubles loss = hn::Min(scaled(spikes.window_sum + at, ltd_rate), raised);
    lost = hn::Add(lost, loss);
    return hn::Sub(raised, loss);
  };
  return change_each_cluster(weights, add);
}

WeightChange shift_clusters(const Plasticity& plasticity, ClusterSpikes spikes,
                            ClusterWeights& weights) {
  return spikes.window_sum == nullptr ? add_to_clusters<false>(plasticity, spikes, weights)
                                      : add_to_clusters<true>(plasticity, spikes, weights);
}

}  // namespace blinksweep::model::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace blinksweep::model {
namespace {

HWY_EXPORT(step_firing_fibres);
HWY_EXPORT(lower_recent_fibres);
HWY_EXPORT(shift_clusters);

class AdditiveRule final : public PlasticityRule {
 public:
  AdditiveRule(std::span<const Parameters> points, ParallelFibres& fibres)
      : PlasticityRule(points), fibres_(fibres) {
    for (std::size_t readout = 0; readout < points.size(); ++readout)
      least_[readout] = static_cast<float>(1 - points[readout].plasticity.ceiling);
  }

  void begin_step(std::size_t readout, const SpikeBuffer::Step& step, bool olive_fired) override {
    Learner& own = learners[readout];
    losses_[readout] = own.plasticity.ltd_rate * own.hear_olive(step.number, olive_fired);
    steps_[readout] = static_cast<float>(losses_[readout] - own.plasticity.ltp_rate);
  }

  void transmit(const SpikeBuffer& spikes, const SpikeBuffer::Step& step,
                RingSegments& segments) override {
    const auto kernel = HWY_DYNAMIC_DISPATCH(step_firing_fibres);
    refused_ = kernel(fibres_, spikes, step, segments, steps_, least_);
  }

  WeightChange end_step(std::size_t readout, const SpikeBuffer& spikes,
                        const SpikeBuffer::Step& step, const FibreVolley& carried) override {
    steps_[readout] = 0;  // a readout may stop at any step
    Learner& own = learners[readout];
    const auto fired = static_cast<double>(carried.spikes);
    const double refused = refused_[readout];  // above 0 at the floor, and below at the ceiling
    WeightChange change{
        .ltd = std::min(0.0, std::max(refused, 0.0) - losses_[readout] * fired),
        .ltp = std::max(0.0, std::min(refused, 0.0) + own.plasticity.ltp_rate * fired)};
    if (own.olive_fired) {
      const auto kernel = HWY_DYNAMIC_DISPATCH(lower_recent_fibres);
      change.ltd += kernel(fibres_, readout, spikes, step, own.recent_rates());
    }
    return change;
  }

 private:
  ParallelFibres& fibres_;
  ParallelFibres::ByReadout least_{};  // the depression at the ceiling
  // Of each fibre that fires in this step, and of them all.
  std::array<double, ParallelFibres::most_readouts> losses_{};
  ParallelFibres::ByReadout steps_{}, refused_{};
};

}  // namespace

extern const RuleInfo additive_rule{
    make_rule<AdditiveRule>, true,
    [](const Plasticity& plasticity, ClusterSpikes spikes, ClusterWeights& weights) {
      return HWY_DYNAMIC_DISPATCH(shift_clusters)(plasticity, spikes, weights);
    }};

}  // namespace blinksweep::model
#endif
