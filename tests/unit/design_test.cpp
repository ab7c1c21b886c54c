#include <gmock/gmock.h>

#include "blinksweep/sweepfile/sweep_file.hpp"

namespace blinksweep::testing {
namespace {

using ::testing::ElementsAre;
using ::testing::IsEmpty;
using Rows = std::vector<std::vector<double>>;

design::Design design_of(const std::string& text, const std::vector<std::string>& overrides = {}) {
  return sweepfile::parse_sweep("preset: calibrated\n" + text, "sweep.yaml", overrides).design;
}

TEST(Design, TheLastAxisVariesFastestAndListedPointsSlowest) {
  EXPECT_EQ(design_of("axes: {isi: [250, 500], p_c: [0.1, 0.2]}").rows,
            (Rows{{250, 0.1}, {250, 0.2}, {500, 0.1}, {500, 0.2}}));
  EXPECT_EQ(design_of("axes: {trials: [1, 2]}\npoints: [{p_c: 0.1}, {isi: 250}]").rows,
            (Rows{{0.1, 500, 1}, {0.1, 500, 2}, {0.029, 250, 1}, {0.029, 250, 2}}));
  EXPECT_EQ(design_of("").points(), 1U);
}

TEST(Design, RangesGiveTheNumbersThatOneWouldType) {
  EXPECT_EQ(design_of("axes: {p_c: {from: 0.1, to: 0.4, count: 4}}").rows,
            (Rows{{0.1}, {0.2}, {0.3}, {0.4}}));
  EXPECT_EQ(design_of("axes: {p_c: {from: 0.003, to: 0.3, count: 3, scale: log}}").rows,
            (Rows{{0.003}, {0.03}, {0.3}}));
  EXPECT_EQ(design_of("axes: {trials: {from: 10, to: 100, count: 3, scale: log}}").rows,
            (Rows{{10}, {32}, {100}}));
  EXPECT_EQ(design_of("axes: {gr.i_ext: {from: -0.1, to: 0.2, count: 4}}").rows,
            (Rows{{-0.1}, {0}, {0.1}, {0.2}}));
}

TEST(Design, OverridesFixAxesAndMakeNewOnes) {
  const std::string text = "parameters: {isi: 300}\naxes: {p_c: [0.1, 0.2]}";
  EXPECT_EQ(design_of(text, {"p_c=0.05"}).rows, (Rows{{0.05}}));
  EXPECT_EQ(design_of(text, {"axes.isi=[100, 200]", "axes.p_c=0.3"}).rows,
            (Rows{{0.3, 100}, {0.3, 200}}));
  EXPECT_EQ(design_of(text, {"preset=published"}).base.go_gr.weight, 10);
  EXPECT_EQ(design_of(text, {"seed=18446744073709551615"}).seed, UINT64_MAX);
  EXPECT_EQ(design_of("points: [{p_c: 0.1, isi: 250}, {p_c: 0.2, isi: 250}]", {"p_c=0.3"}).rows,
            (Rows{{0.3, 250}}));
}

TEST(Design, ExtendingAppendsNewPointsAndDropsNone) {
  const auto held = design_of("realizations: 5\naxes: {p_c: [0.2, 0.1]}");
  const auto other = design_of("axes: {isi: [500, 250], p_c: [0.1]}");
  EXPECT_THAT(design::differences(held, other), IsEmpty());
  const auto whole = design::extended(held, other);
  EXPECT_EQ(whole.rows, (Rows{{0.2, 500}, {0.1, 500}, {0.1, 250}}));
  EXPECT_EQ(whole.realizations, 5U);
  EXPECT_THAT(design::positions_in(whole, other), ElementsAre(1, 2));
}

TEST(Design, FormulasThatDifferOnlyInSpacingAreEqual) {
  const auto spaced = design_of("derived: {us.rate: sqrt  (isi) + 1}");
  const auto tight = design_of("derived: {us.rate: sqrt(isi)+1}");
  EXPECT_TRUE(spaced.formulas() == tight.formulas());
  EXPECT_TRUE(spaced.axes == tight.axes);
  EXPECT_EQ(spaced.rows, tight.rows);
  EXPECT_FALSE(spaced.formulas() == design_of("derived: {us.rate: sqrt(isi+1)}").formulas());
  EXPECT_FALSE(spaced.formulas() == design_of("derived: {us.duration: sqrt(isi)+1}").formulas());
}

TEST(Design, RoundingFunctionsGiveWhatDecimalArithmeticGives) {
  const auto design = design_of(R"(
axes: {p_c: {from: 0.01, to: 0.99, count: 99}}
derived:
  gr.i_ext: floor(100 * p_c)
  go.i_ext: ceil(100 * p_c)
  pc.i_ext: round(100 * (p_c + 0.005))
  bc.i_ext: floor(-100 * p_c)
  cn.i_ext: ceil(100 * p_c - round(100 * p_c)) + floor(100 * p_c - round(100 * p_c))
  io.i_ext: floor(100 * p_c - 1e-8)
  us.rate: sqrt(min(0, 100 * p_c - round(100 * p_c)))
  extinction_trials: 100 * p_c - round(100 * p_c)
)");
  for (std::size_t point = 0; point < design.points(); ++point) {
    const auto whole = static_cast<double>(point + 1);
    EXPECT_THAT(design.rows[point],
                ElementsAre(::testing::_, whole, whole, whole + 1, -whole, 0, whole - 1, 0, 0));
  }
}

TEST(Design, DifferencesAreNamed) {
  EXPECT_THAT(design::differences(design_of(""), design_of("seed: 2\nparameters: {wiring: fixed}")),
              ElementsAre("seed is 2, not 1", "wiring is fixed, not per_realization"));
}

TEST(Design, ShardsOfLaterParametersDoNotHangOnTheTablesOrder) {
  // In the table us.probability stands before mf_gr.weight; points are ranked by it last.
  const auto design = design_of("axes: {us.probability: [0.5, 1], mf_gr.weight: [7, 8]}");
  EXPECT_THAT(design.tasks_of({0, 2}), ElementsAre(0, 1));
}

}  // namespace
}  // namespace blinksweep::testing
