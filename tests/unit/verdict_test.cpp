#include "summary/verdict.hpp"

#include <gmock/gmock.h>

#include "summary/variety_curves.hpp"

namespace blinksweep::testing {
namespace {

using measures::Estimate;
using measures::undefined;
using ::testing::AllOf;
using ::testing::HasSubstr;
using ::testing::Not;

summary::Summary three_points(double lowest_mean = 0.01, double efficiency = 1) {
  summary::Summary summary;
  for (const double variety : {1, 2, 3}) {
    summary.points.push_back({.realizations = 5,
                              .estimates = {{"matching_mean", {0.1, lowest_mean, 0.2}},
                                            {"variety", {variety}},
                                            {"variety_angle", {20 * variety}},
                                            {"efficiency", {efficiency}}}});
  }
  return summary;
}

/// The answer for one curve of three points for each r.
std::string answer(const std::vector<Estimate>& rs, const char* along = "p_c",
                   double efficiency = 1) {
  std::vector<summary::PooledCurve> curves;
  for (const Estimate& r : rs) curves.push_back({{{.points = {0, 1, 2}}, {r, {}, 1}, 1, 5}, along});
  return summary::answer_along(three_points(0.01, efficiency), curves);
}

constexpr Estimate positive{0.8, 0.5, 0.9};
constexpr Estimate negative{-0.8, -0.9, -0.5};
constexpr Estimate unsure{0.8, -0.1, 0.9};

TEST(Verdict, FollowsTheInterval) {
  EXPECT_THAT(answer({positive}), AllOf(HasSubstr("sweep supports"), HasSubstr("[0.5, 0.9]")));
  EXPECT_THAT(answer({negative}), HasSubstr("sweep contradicts"));
  EXPECT_THAT(answer({unsure}), AllOf(HasSubstr("cannot tell"), HasSubstr("includes zero")));
  EXPECT_THAT(answer({{0.8, undefined, undefined}}), HasSubstr("cannot tell"));
  EXPECT_THAT(answer({Estimate{}}), HasSubstr("or L_e* is the same at every point"));
  EXPECT_THAT(answer({Estimate{}}, "p_c", 0), HasSubstr("no learned response"));
}

TEST(Verdict, VItselfCannotTellWhileTheMeanOfMMayBeZero) {
  const summary::Curve curve{{.points = {0, 1, 2}}, "p_c", {5, {{"r", positive}}}};
  EXPECT_EQ(finding_of(three_points(0.01), curve), summary::Finding::rises);
  EXPECT_EQ(finding_of(three_points(-0.01), curve), summary::Finding::cannot_tell);
}

TEST(Verdict, CountsCurvesThatDisagree) {
  EXPECT_THAT(answer({positive, negative, negative}), HasSubstr("(contradicts: 2; supports: 1)"));
  EXPECT_THAT(answer({negative, negative}), HasSubstr("on each of the 2 curves"));
}

TEST(Verdict, SpeaksOfTheClaimOnlyAlongPc) {
  EXPECT_THAT(answer({negative}, "isi"), HasSubstr("falls with granule variety along isi"));
  for (const auto& rs : {std::vector{positive}, {negative}, {unsure}, {positive, negative}}) {
    for (const char* along : {"isi", "points"}) {
      EXPECT_THAT(answer(rs, along),
                  AllOf(Not(HasSubstr("claim")), Not(HasSubstr("supports")),
                        Not(HasSubstr("contradicts")), Not(HasSubstr("more varied"))));
    }
  }
}

}  // namespace
}  // namespace blinksweep::testing
