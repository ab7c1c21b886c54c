// The paper's rule, with W the window of ltd_window.hpp. In each step, one of three things happens:
//   the olive fires:          every fibre:        J -= J ltd_rate (sum of W over its recent spikes)
//   the olive has just fired: fibres that fire:   J -= J ltd_rate (sum of W over the olive's
//   spikes) otherwise:                fibres that fire:   J += (J_0 - J) ltp_rate

#include <algorithm>
#include <array>
#include <memory>
#include <numeric>
#include <utility>
#include <vector>

#include "model/readout/olive_window.hpp"
#include "model/readout/plasticity_rule.hpp"

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "model/readout/multiplicative_rule.cpp"
#include <hwy/foreach_target.h>

#include "model/readout/parallel_fibres-inl.h"

HWY_BEFORE_NAMESPACE();
namespace blinksweep::model::HWY_NAMESPACE {

/// A fibre that fires moves its depression toward a target: 0 for LTP, and 1 for LTD.
struct MoveTowardTarget {
  alignas(cache_line) std::array<float, ParallelFibres::most_readouts> rates, targets;

  template <class Tag>
  HWY_INLINE hn::Vec<Tag> operator()(Tag tag, std::size_t first, hn::Vec<Tag> now) const {
    return fused(hn::Sub(hn::Load(tag, &targets[first]), now), hn::Load(tag, &rates[first]), now);
  }
};

void move_firing_fibres(ParallelFibres& fibres, const SpikeBuffer& spikes,
                        const SpikeBuffer::Step& step, RingSegments& segments,
                        const std::array<float, ParallelFibres::most_readouts>& rates,
                        const std::array<float, ParallelFibres::most_readouts>& targets) {
  transmit_and_change(fibres, spikes, step, segments, MoveTowardTarget{rates, targets});
}

double scale_recent_fibres(ParallelFibres& fibres, std::size_t readout, const SpikeBuffer& spikes,
                           const SpikeBuffer::Step& step, std::span<const float> rates) {
  return depress_by_recent_spikes(fibres, readout, spikes, step, rates,
                                  [](float rate, float depression)
                                      HWY_ATTR { return std::min(rate, 1.0F) * (1 - depression); });
}

/// The changes are summed in a fixed number of places, so that all processors give the same bits.
template <bool depresses>
WeightChange move_clusters(const Plasticity& plasticity, ClusterSpikes spikes,
                           ClusterWeights& weights) {
  constexpr std::size_t places = 8;
  const hn::CappedTag<double, places> wide;
  const hn::Rebind<float, decltype(wide)> narrow;
  const auto cells = static_cast<double>(weights.layout.cluster_size);
  const auto one = hn::Set(wide, 1);
  // A rate of 1 takes a weight to its target, where it must stop.
  const auto rate_of = [&](const float* amount, double rate) HWY_ATTR {
    return hn::Min(hn::Mul(hn::PromoteTo(wide, hn::Load(narrow, amount)), hn::Set(wide, rate)),
                   one);
  };
  const double ltp_rate = plasticity.ltp_rate / cells;
  // The olive fires in bursts, and each spike takes its share of what the one before has left.
  const int turns = std::max(1, spikes.olive_spikes);
  const double ltd_rate = plasticity.ltd_rate / cells / turns;
  double* const HWY_RESTRICT precise = weights.precise.data();
  float* const HWY_RESTRICT rounded = weights.rounded.data();

  std::array<hn::Vec<decltype(wide)>, places / hn::MaxLanes(wide)> gained, lost;
  for (std::size_t part = 0; part < gained.size(); ++part)
    gained[part] = lost[part] = hn::Zero(wide);
  for (std::size_t first = 0, end = weights.precise.size(); first < end; first += places) {
    HWY_UNROLL(4)
    for (std::size_t part = 0; part < gained.size(); ++part) {
      const std::size_t at = first + part * hn::MaxLanes(wide);
      auto now = hn::Load(wide, precise + at);
      const auto gain = hn::Mul(rate_of(spikes.outside_window + at, ltp_rate), hn::Sub(one, now));
      gained[part] = hn::Add(gained[part], gain);
      now = hn::Add(now, gain);
      if constexpr (depresses) {
        const auto kept = hn::Sub(one, rate_of(spikes.window_sum + at, ltd_rate));
        const auto before = now;
        for (int turn = 0; turn < turns; ++turn) now = hn::Mul(now, kept);
        lost[part] = hn::Add(lost[part], hn::Sub(before, now));
      }
      hn::Store(now, wide, precise + at);
      hn::Store(hn::DemoteTo(narrow, now), narrow, rounded + at);
    }
  }
  const auto over_cells = [&](const auto& parts) HWY_ATTR {
    std::array<double, places> sums;
    for (std::size_t part = 0; part < parts.size(); ++part)
      hn::StoreU(parts[part], wide, &sums[part * hn::MaxLanes(wide)]);
    return cells * std::accumulate(sums.begin(), sums.end(), 0.0);
  };
  return {.ltd = -over_cells(lost), .ltp = over_cells(gained)};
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
  MultiplicativeRule(std::span<const Parameters> points, ParallelFibres& fibres) : fibres_(fibres) {
    for (const Parameters& point : points)
      readouts_.push_back({OliveWindow(point.plasticity), point.plasticity});
  }

  void change_to(std::size_t readout, const Plasticity& plasticity) override {
    readouts_[readout].plasticity = plasticity;
    readouts_[readout].recent_rates.clear();
  }

  void begin_step(std::size_t readout, const SpikeBuffer::Step& step, bool olive_fired) override {
    Readout& own = readouts_[readout];
    own.olive_fired = olive_fired;
    const double window_sum = own.window.advance(step.number, olive_fired);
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
    Readout& own = readouts_[readout];
    if (!own.olive_fired) {
      if (targets_[readout] == 0) return {.ltp = rate * carried.lost_weight()};
      return {.ltd = -rate * carried.weight()};
    }
    for (auto lag = static_cast<int>(own.recent_rates.size()); lag <= own.window.longest_lag();
         ++lag)
      own.recent_rates.push_back(static_cast<float>(own.plasticity.ltd_rate * own.window.at(lag)));
    const auto kernel = HWY_DYNAMIC_DISPATCH(scale_recent_fibres);
    return {.ltd = kernel(fibres_, readout, spikes, step, own.recent_rates)};
  }

 private:
  struct Readout {
    OliveWindow window;
    Plasticity plasticity;
    /// ltd_rate W for a fibre's spike 0, 1, 2 ... steps before the olive's. Filled when needed.
    std::vector<float> recent_rates = {};
    bool olive_fired = false;
  };

  ParallelFibres& fibres_;
  std::vector<Readout> readouts_;
  // Of the fibres that fire in this step, by readout.
  std::array<float, ParallelFibres::most_readouts> rates_{}, targets_{};
};

}  // namespace

extern const RuleInfo multiplicative_rule{
    [](std::span<const Parameters> readouts,
       ParallelFibres& fibres) -> std::unique_ptr<PlasticityRule> {
      return std::make_unique<MultiplicativeRule>(readouts, fibres);
    },
    [](const Plasticity& plasticity) {
      return static_cast<std::size_t>(std::max(0, depressing_lags(plasticity).last));
    },
    [](const Plasticity& plasticity, ClusterSpikes spikes, ClusterWeights& weights) {
      return HWY_DYNAMIC_DISPATCH(change_clusters)(plasticity, spikes, weights);
    }};

}  // namespace blinksweep::model
#endif
