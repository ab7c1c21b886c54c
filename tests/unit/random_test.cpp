#include <Random123/threefry.h>

#include <cmath>
#include <map>
#include <set>

#include "blinksweep/measures/statistics.hpp"
#include "blinksweep/model/granular/mossy_input.hpp"
#include "blinksweep/model/readout/readout_input.hpp"
#include "fixtures.hpp"
#include "mossy_counts.hpp"

namespace blinksweep::testing {
namespace {

using measures::Series;
using model::Purpose;
using model::RandomSource;

double poisson_mass(double mean, double count) {
  return std::exp(count * std::log(mean) - mean - std::lgamma(count + 1));
}

/// Chi-squared against the Poisson law, in standard deviations above its expectation.
double poisson_misfit(const std::vector<int>& counts, double mean) {
  std::map<int, double> seen;
  for (const int count : counts) ++seen[count];
  const auto total = static_cast<double>(counts.size());
  double statistic = 0;
  double classes = 0;
  double expected_rest = total;
  double seen_rest = total;
  for (int count = 0; count < 2 * mean + 20; ++count) {
    const double expected = total * poisson_mass(mean, count);
    if (expected < 20 || expected_rest - expected < 20) continue;
    statistic += std::pow(seen[count] - expected, 2) / expected;
    ++classes;
    expected_rest -= expected;
    seen_rest -= seen[count];
  }
  statistic += std::pow(seen_rest - expected_rest, 2) / expected_rest;
  return (statistic - classes) / std::sqrt(2 * classes);
}

TEST(RandomSource, IsRandom123OnEveryInstructionSet) {
  on_every_instruction_set([] {
    const RandomSource source({0x100000002, 3}, Purpose::puff);
    const auto words = source.words(5, 6, 128);
    const threefry4x32_key_t key{{2, 1, 3, static_cast<std::uint32_t>(Purpose::puff)}};
    for (std::uint32_t i = 0; i < words.size(); ++i) {
      const threefry4x32_ctr_t counter{{i / 64 * 16 + i % 16, 5, 6, 0}};
      const threefry4x32_ctr_t expected = threefry4x32(counter, key);
      ASSERT_EQ(words[i], expected.v[i % 64 / 16]);
    }
    EXPECT_EQ(source.word(5, 6), words[0]);
  });
}

TEST(RandomSource, NoTwoKeysShareNoise) {
  std::set<std::vector<std::uint32_t>> streams;
  for (const std::uint64_t seed : {0ULL, 1ULL, 2ULL, 1ULL << 32U, (1ULL << 32U) + 1}) {
    for (std::uint32_t realization = 0; realization < 4; ++realization) {
      for (const Purpose purpose : {Purpose::granule_input, Purpose::puff}) {
        EXPECT_TRUE(
            streams.insert(RandomSource({seed, realization}, purpose).words(0, 0, 4)).second);
      }
    }
  }
}

TEST(PoissonTable, FollowsThePoissonLaw) {
  for (const double mean : {0.025, 3.1, 198.4, 1472.0, 50000.0}) {
    const model::PoissonTable table(mean);
    std::vector<int> counts;
    for (const auto word : RandomSource({1, 0}, Purpose::puff).words(0, 0, 200'000)) {
      counts.push_back(static_cast<int>(table.count(word)));
    }
    EXPECT_LT(poisson_misfit(counts, mean), 4) << mean;
    EXPECT_GT(poisson_misfit(counts, mean + 0.05 * std::sqrt(mean)), 4) << "the test has no power";
  }
  EXPECT_EQ(model::PoissonTable(0).largest(), 0U);
}

TEST(PoissonSchedule, EveryStepOfATrialMayHaveItsOwnRate) {
  const model::PoissonSchedule schedule(1000, [](model::Moment at) { return at.time + 1; });
  for (int time = 0; time < model::trial_length; ++time) {
    ASSERT_EQ(schedule.at({0, time}).count(1U << 31U), time + 1);  // the median
  }
}

class MossyInput : public ::testing::Test {
 protected:
  /// The counts of every cell, over some steps from a time of the first trial.
  [[nodiscard]] std::vector<int> counts(int time, int steps) const {
    std::vector<int> all;
    for (int step = 0; step < steps; ++step) {
      const auto more = mossy_counts(input, parameters, parameters.preparation + time + step);
      all.insert(all.end(), more.begin(), more.end());
    }
    return all;
  }

  model::Parameters parameters = [] {
    model::Parameters odd = preset("published");
    odd.ring.clusters = 1001;
    return odd;
  }();
  model::MossyInput input{parameters, {1, 0}};
};

TEST_F(MossyInput, EachCellGetsPoissonCountsAtTheRateOfEachPhase) {
  EXPECT_LT(poisson_misfit(counts(-20, 20), 4 * 5e-3), 4);
  EXPECT_LT(poisson_misfit(counts(0, 5), 2 * (200 + 30) * 1e-3), 4);
  EXPECT_LT(poisson_misfit(counts(5, 20), 2 * (5 + 30) * 1e-3), 4);
  EXPECT_LT(poisson_misfit(counts(990, 10), 2 * (5 + 30) * 1e-3), 4);
  EXPECT_LT(poisson_misfit(counts(1000, 20), 4 * 5e-3), 4);
}

TEST_F(MossyInput, NoCellIsFavoured) {
  const std::vector<int> all = counts(100, 200);
  std::vector<int> totals(all.size() / 200);
  for (std::size_t i = 0; i < all.size(); ++i) totals[i % totals.size()] += all[i];
  EXPECT_LT(poisson_misfit(totals, 200 * 0.07), 4);
}

TEST_F(MossyInput, CellsStepsAndTrialsAreIndependent) {
  const auto series = [&](int time) {
    const auto all = counts(time, 4);
    return Series(all.begin(), all.end());
  };
  const Series now = series(0);
  const double limit = 4 / std::sqrt(static_cast<double>(now.size()));
  EXPECT_LT(std::abs(measures::pearson(now, series(1))), limit);
  EXPECT_LT(std::abs(measures::pearson(now, series(model::trial_length))), limit);
  for (const int distance : {1, 50, 64 * 50}) {  // the next cell, cluster and block
    EXPECT_LT(std::abs(measures::pearson({now.begin() + distance, now.end()},
                                         {now.begin(), now.end() - distance})),
              limit);
  }
}

TEST(Puff, ComesInItsWindowOnly) {
  model::Parameters parameters = preset("calibrated");
  parameters.trials = 4000;
  model::ReadoutInput input(model::Protocol(parameters).stimuli_in(0, {1, 0}), 0, {1, 0});
  const auto puffs = [&](int trial, int first, int end) {
    int count = 0;
    for (int time = first; time < end; ++time) {
      count += static_cast<int>(
          input.puff_count(model::steps_through(parameters, trial) + time, {trial, time}));
    }
    return count;
  };
  std::vector<int> inside;
  for (int trial = 0; trial < parameters.trials; ++trial) {
    inside.push_back(puffs(trial, 495, 505));
    ASSERT_EQ(puffs(trial, 485, 495) + puffs(trial, 505, 515), 0);
  }
  EXPECT_LT(poisson_misfit(inside, 0.25), 4);
}

TEST(RandomSource, TheFirstWordsOfManyStepsAreThoseOfEachAlone) {
  const model::RandomSource source({5, 2}, model::Purpose::nucleus_input);
  on_every_instruction_set([&] {
    std::array<std::uint32_t, model::RandomSource::batch> words{};
    source.first_words(3, 1000, words);
    for (std::uint32_t i = 0; i < words.size(); ++i)
      EXPECT_EQ(words.at(i), source.word(3, 1000 + i));
  });
}

TEST(NucleusInput, HalfItsFibresAreSustained) {
  const model::Parameters parameters = preset("calibrated");
  model::ReadoutInput input({.tone = parameters.cs}, parameters.mf_cn.fibres, {1, 0});
  std::vector<int> counts;
  for (int step = 0; step < 50'000; ++step) {
    counts.push_back(static_cast<int>(input.nucleus_count(step, {0, 100})));
  }
  EXPECT_LT(poisson_misfit(counts, 50 * (30 + 1) * 1e-3), 4);
}

}  // namespace
}  // namespace blinksweep::testing
