// The paper's rule, with W the window of ltd_window.hpp. In each step, one of three things happens:
//   the olive fires:          every fibre:        J -= J ltd_rate (sum of W over its recent spikes)
//   the olive has just fired: fibres that fire:   J -= J ltd_rate (sum of W over its spikes)
//   otherwise:                fibres that fire:   J += (J_0 - J) ltp_rate

#include <algorithm>
#include <span>
#include <utility>

#include "model/readout/plasticity_rule.hpp"

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "model/readout/multiplicative_rule.cpp"
#include <hwy/foreach_target.h>

#include "model/readout/cluster_weights-inl.h"
#include "model/readout/parallel_fibres-inl.h"

HWY_BEFORE_NAMESPACE();
namespace blinksweep::model::HWY_NAMESPACE {

/// A fibre that fires moves its depression toward a target: 0 for LTP, and 1 for LTD.
struct MoveTowardTarget {
  alignas(cache_line) ParallelFibres::ByReadout rates, targets;

  template <class Tag>
  HWY_INLINE hn::Vec<Tag> operator()(Tag tag, std::size_t /*cluster*/, std::size_t first,
                                     hn::Vec<Tag> now) const {
    return fused(hn::Sub(hn::Load(tag, &targets[first]), now), hn::Load(tag, &rates[first]), now);
  }
};

void move_firing_fibres(ParallelFibres& fibres, const SpikeBuffer& spikes,
                        const SpikeBuffer::Step& step, RingSegments& segments,
                        const ParallelFibres::ByReadout& rates,
                        const ParallelFibres::ByReadout& targets) {
  transmit_and_change(fibres, spikes, step, segments, MoveTowardTarget{rates, targets});
}

double scale_recent_fibres(ParallelFibres& fibres, std::size_t readout, const SpikeBuffer& spikes,
                           const SpikeBuffer::Step& step, std::span<const float> rates) {
  return depress_by_recent_spikes(fibres, readout, spikes, step, rates,
                                  [](float rate, float depression)
                                      HWY_ATTR { return std::min(rate, 1.0F) * (1 - depression); });
}

template <bool depresses>
WeightChange move_clusters(const Plasticity& plasticity, ClusterSpikes spikes,
                           ClusterWeights& weights) {
  const auto cells = static_cast<double>(weights.layout.cluster_size);
  const double ltp_rate = plasticity.ltp_rate / cells;
  // The olive fires in bursts, and each spike takes its share of what the one before has left.
  const int turns = std::max(1, spikes.olive_spikes);
  const double ltd_rate = plasticity.ltd_rate / cells / turns;
  const auto move = [=](std::size_t at, Doubles now, Doubles& gained, Doubles& lost) HWY_ATTR {
    const Doubles one = hn::Set(doubles, 1);
    // A rate of 1 takes a weight to its target, where it must stop.
    const Doubles gain =
        hn::Mul(hn::Min(scaled(spikes.potentiating + at, ltp_rate), one), hn::Sub(one, now));
    gained = hn::Add(gained, gain);
    now = hn::Add(now, gain);
    if (!depresses) return now;
    const Doubles kept = hn::Sub(one, hn::Min(scaled(spikes.window_sum + at, ltd_rate), one));
    const Doubles before = now;
    for (int turn = 0; turn < turns; ++turn) now = hn::Mul(now, kept);
    lost = hn::Add(lost, hn::Sub(before, now));
    return now;
  };
  return change_each_cluster(weights, move);
}

WeightChange change_clusters(const Plasticity& plasticity, ClusterSpikes spikes,
                             ClusterWeights& weights) {
  return spikes.window_sum == nullptr ? move_clusters<false>(plasticity, spikes, weights)
                                      : move_clusters<true>(plasticity, spikes, weights);
}

}  // namespace blinksweep::model::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace blinksweep::model {
namespace {

HWY_EXPORT(move_firing_fibres);
HWY_EXPORT(scale_recent_fibres);
HWY_EXPORT(change_clusters);

class MultiplicativeRule final : public PlasticityRule {
 public:
  MultiplicativeRule(std::span<const Parameters> points, ParallelFibres& fibres)
      : PlasticityRule(points), fibres_(fibres) {}

  void begin_step(std::size_t readout, const SpikeBuffer::Step& step, bool olive_fired) override {
    Learner& own = learners[readout];
    const double window_sum = own.hear_olive(step.number, olive_fired);
    if (olive_fired) return;
    // A rate of 1 takes a weight to 0, where it must stop.
    rates_[readout] =
        static_cast<float>(window_sum == 0 ? own.plasticity.ltp_rate
                                           : std::min(1.0, own.plasticity.ltd_rate * window_sum));
    targets_[readout] = window_sum == 0 ? 0 : 1;
  }

  void transmit(const SpikeBuffer& spikes, const SpikeBuffer::Step& step,
                RingSegments& segments) override {
    HWY_DYNAMIC_DISPATCH(move_firing_fibres)(fibres_, spikes, step, segments, rates_, targets_);
  }

  WeightChange end_step(std::size_t readout, const SpikeBuffer& spikes,
                        const SpikeBuffer::Step& step, const FibreVolley& carried) override {
    const float rate = std::exchange(rates_[readout], 0.0F);  // a readout may stop at any step
    Learner& own = learners[readout];
    if (!own.olive_fired) {
      if (targets_[readout] == 0) return {.ltp = rate * carried.lost_weight()};
      return {.ltd = -rate * carried.weight()};
    }
    const auto kernel = HWY_DYNAMIC_DISPATCH(scale_recent_fibres);
    return {.ltd = kernel(fibres_, readout, spikes, step, own.recent_rates())};
  }

 private:
  ParallelFibres& fibres_;
  // Of the fibres that fire in this step, by readout.
  ParallelFibres::ByReadout rates_{}, targets_{};
};

}  // namespace

extern const RuleInfo multiplicative_rule{
    make_rule<MultiplicativeRule>, false,
    [](const Plasticity& plasticity, ClusterSpikes spikes, ClusterWeights& weights) {
      return HWY_DYNAMIC_DISPATCH(change_clusters)(plasticity, spikes, weights);
    }};

}  // namespace blinksweep::model
#endif
