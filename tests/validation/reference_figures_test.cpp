// The full network against figures from an independent implementation of the same model.

#include <cmath>
#include <map>

#include "blinksweep/measures/point_statistics.hpp"
#include "fixtures.hpp"

namespace blinksweep::testing {
namespace {

std::map<std::string, double> summarise(const model::Parameters& parameters,
                                        std::uint32_t networks) {
  measures::PointSample sample(parameters);
  for (std::uint32_t network = 0; network < networks; ++network) {
    sample.add(network, ends_of({parameters}, 1, {1, network})[0].measurements);
  }
  std::map<std::string, double> values;
  for (const auto& [name, estimate] : sample.estimates(1)) values[name] = estimate.value;
  return values;
}

struct FirstTrial {
  const char* preset;
  double p_c;
  /// Mean and standard deviation over 12 networks, in the order of `names` below.
  std::array<std::array<double, 2>, 5> figures;
};

TEST(ReferenceFigures, FirstTrial) {
  constexpr std::array names{"gr_rate_trial", "gr_rate_break", "go_rate_trial", "activation_trial",
                             "first_pc_rate"};
  // clang-format off
  const std::array<FirstTrial, 6> references{{
      {"published",  0.003, {{{82.14, 2.6},   {12.77, 0.4},   {120.6, 3.5},   {0.3782, 0.0099},   {11.56, 0.39}}}},
      {"published",  0.029, {{{4.901, 0.1},   {3.169, 0.031}, {20.52, 0.3},   {0.04266, 0.00059}, {61.92, 0.51}}}},
      {"published",  0.3,   {{{2.452, 0.025}, {2.54, 0.023},  {2.473, 0.066}, {0.02296, 0.00025}, {61.95, 0.32}}}},
      {"calibrated", 0.003, {{{88.42, 1.5},   {4.665, 0.045}, {16.77, 0.31},  {0.4436, 0.0074},   {67.39, 9.2}}}},
      {"calibrated", 0.029, {{{34.67, 0.96},  {3.536, 0.041}, {3.095, 0.19},  {0.1892, 0.0054},   {100.7, 4.9}}}},
      {"calibrated", 0.3,   {{{21.16, 0.75},  {3.404, 0.074}, {0.251, 0.01},  {0.1392, 0.0052},   {100.2, 1.1}}}},
  }};
  // clang-format on
  constexpr std::uint32_t networks = 6;
  for (const auto& reference : references) {
    model::Parameters parameters = preset(reference.preset);
    parameters.p_c = reference.p_c;
    parameters.trials = 1;
    const auto ours = summarise(parameters, networks);
    for (std::size_t i = 0; i < names.size(); ++i) {
      const auto [mean, deviation] = reference.figures[i];
      EXPECT_NEAR(ours.at(names[i]), mean, 0.03 * mean + 3 * deviation / std::sqrt(networks))
          << names[i] << " under " << reference.preset << " at p_c = " << reference.p_c;
    }
  }
}

TEST(Learning, TheNucleusIsSilentAtFirstAndRespondsAfterTraining) {
  model::Parameters parameters = preset("calibrated");
  parameters.trials = 100;
  const auto trained = summarise(parameters, 2);
  EXPECT_EQ(trained.at("naive_efficiency"), 0);
  EXPECT_GT(trained.at("response_trial"), 1);
  EXPECT_GT(trained.at("strength"), 5);
  EXPECT_GT(trained.at("timing"), 0);
  EXPECT_LT(trained.at("late_pc_rate"), trained.at("first_pc_rate") / 1.5);
}

TEST(Learning, WithoutThePuffTheNucleusNeverResponds) {
  model::Parameters parameters = preset("calibrated");
  parameters.trials = 100;
  parameters.us.rate = 0;
  const auto control = summarise(parameters, 1);
  EXPECT_TRUE(std::isnan(control.at("response_trial")));
  EXPECT_EQ(control.at("efficiency"), 0);
  EXPECT_EQ(control.at("late_pf_weight"), 1);
}

}  // namespace
}  // namespace blinksweep::testing
