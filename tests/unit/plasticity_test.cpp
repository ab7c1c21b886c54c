// The rules on spike trains worked out from their equations.

#include <algorithm>
#include <cmath>
#include <numeric>

#include "blinksweep/model/readout/ltd_window.hpp"
#include "fixtures.hpp"
#include "model/readout/plasticity_rule.hpp"

namespace blinksweep::testing {
namespace {

const model::Plasticity& printed_rule() {
  static const model::Plasticity rule = preset("published").plasticity;
  return rule;
}

double window(double lag) { return -0.12 + 0.4 * std::exp(-std::pow((lag - 80) / 180, 2)); }

/// J / J_0 of one fibre after these spikes.
double weight_after(const std::vector<int>& fibre, const std::vector<int>& olive,
                    const model::Plasticity& plasticity = printed_rule()) {
  model::Parameters ring;
  ring.ring = {1, 1, 1};
  ring.plasticity = plasticity;
  const model::RuleInfo& info = model::rule_of(ring);
  model::SpikeBuffer spikes({1, 1}, model::window_history(plasticity));
  model::ParallelFibres fibres({1, 1}, 1);
  const auto rule = info.make({&ring, 1}, fibres);
  model::RingSegments segments({&ring, 1});
  for (int time = 0; time < 2000; ++time) {
    const auto step = spikes.step(time, 0, {});
    const auto fired = static_cast<model::Slot>(std::count(fibre.begin(), fibre.end(), time));
    const auto output = spikes.output(0, step);
    *output.rows = *output.counts = fired;
    output.close(std::fill_n(output.cells, fired, 0));
    rule->begin_step(0, step, std::count(olive.begin(), olive.end(), time) > 0);
    rule->transmit(spikes, step, segments);
    rule->end_step(0, spikes, step, {});
  }
  return fibres.weights(0)[0];
}

constexpr double tolerance = 2e-7;

TEST(Plasticity, TheRangesFollowFromTheWindow) {
  EXPECT_EQ(model::depressing_lags(printed_rule()).first, -117);
  EXPECT_EQ(model::depressing_lags(printed_rule()).last, 277);
  model::Plasticity narrow = printed_rule();
  narrow.window_width = 50;  // 50 sqrt(ln(10 / 3)) = 54.9
  EXPECT_EQ(model::depressing_lags(narrow).first, 26);
  EXPECT_EQ(model::depressing_lags(narrow).last, 134);
  EXPECT_EQ(weight_after({490, 510}, {500}, narrow), 1);
}

TEST(Plasticity, TheOliveDepressesEarlierSpikesTogether) {
  EXPECT_NEAR(weight_after({420}, {500}), 1 - 0.005 * 0.28, tolerance);
  EXPECT_NEAR(weight_after({300, 420, 500}, {500}),
              1 - 0.005 * (window(200) + window(80) + window(0)), tolerance);
}

TEST(Plasticity, TheWindowEndsAt277) {
  model::Plasticity strong = printed_rule();
  strong.ltd_rate = 1;
  EXPECT_NEAR(weight_after({223}, {500}, strong), 1 - window(277), tolerance);
  EXPECT_EQ(weight_after({222}, {500}, strong), 1);
  EXPECT_NEAR(weight_after({617}, {500}, strong), 1 - window(-117), tolerance);
  EXPECT_EQ(weight_after({618}, {500}, strong), 1);
}

TEST(Plasticity, ALaterSpikeIsDepressedForEachRecentOliveSpike) {
  EXPECT_NEAR(weight_after({550}, {500, 520}), 1 - 0.005 * (window(-50) + window(-30)), tolerance);
  EXPECT_NEAR(weight_after({510}, {500, 520}), (1 - 0.005 * window(-10)) * (1 - 0.005 * window(10)),
              tolerance);
}

TEST(Plasticity, ALoneSpikeMovesTheWeightBackTowardItsStart) {
  model::Plasticity quick = printed_rule();
  quick.ltd_rate = 1;
  quick.ltp_rate = 0.1;
  EXPECT_NEAR(weight_after({420, 900, 901}, {500}, quick), 1 - 0.28 * 0.9 * 0.9, tolerance);
  EXPECT_EQ(weight_after({100, 200}, {}), 1);
}

TEST(Plasticity, AWeightStopsAtZero) {
  model::Plasticity strong = printed_rule();
  strong.ltd_rate = 1;
  EXPECT_EQ(weight_after({418, 419, 420, 421, 422}, {500}, strong), 0);
  EXPECT_EQ(weight_after({510}, {500, 501, 502, 503, 504, 505}, strong), 0);
}

TEST(Plasticity, AWindowThatIsNeverPositiveDepressesNothing) {
  model::Plasticity none = printed_rule();
  none.window_height = 0.1;
  EXPECT_EQ(weight_after({420, 500, 510}, {500}, none), 1);
}

model::Plasticity additive_rule(double ltd_rate, double ltp_rate) {
  model::Plasticity rule = printed_rule();
  rule.rule = model::Rule::additive;
  rule.ltd_rate = ltd_rate;
  rule.ltp_rate = ltp_rate;
  return rule;
}

TEST(AdditiveRule, EverySpikeAddsAndEveryPairTakesAway) {
  const model::Plasticity rule = additive_rule(0.1, 0.01);
  EXPECT_NEAR(weight_after({100, 200}, {}, rule), 1.02, tolerance);
  EXPECT_NEAR(
      weight_after({420, 501, 550, 900}, {500, 501}, rule),
      1.04 - 0.1 * (window(80) + window(81) + window(-1) + window(0) + window(-50) + window(-49)),
      tolerance);
}

TEST(AdditiveRule, AWeightStopsAtItsBoundsAndLeavesThemAtOnce) {
  const model::Plasticity rule = additive_rule(1, 0.4);
  EXPECT_EQ(weight_after({1, 2, 3, 4}, {}, rule), 2);
  EXPECT_NEAR(weight_after({1, 2, 3, 4, 420}, {500}, rule), 2 - 0.28, tolerance);
  EXPECT_NEAR(weight_after({418, 419, 420, 1500}, {500, 501, 502, 503}, rule), 0.4, tolerance);
}

/// A fibre that fires in every step meets each lag of the window once.
TEST(AdditiveRule, BalancesWhereTheRatesRatioIsTheOlivesRateTimesTheWindowsArea) {
  double area = 0;
  for (int lag = -117; lag <= 277; ++lag) area += window(lag);
  std::vector<int> always(2000);
  std::iota(always.begin(), always.end(), 0);
  const double olive_rate = 2.0 / 2000;
  EXPECT_NEAR(weight_after(always, {500, 1500}, additive_rule(0.002, 0.002 * olive_rate * area)), 1,
              1e-4);
}

}  // namespace
}  // namespace blinksweep::testing
