#include "summary/verdict.hpp"

#include <gmock/gmock.h>

namespace blinksweep::testing {
namespace {

using measures::Estimate;
using measures::undefined;
using ::testing::AllOf;
using ::testing::HasSubstr;
using ::testing::Not;

/// The answer for one curve of three points for each r.
std::string answer(const std::vector<Estimate>& rs, const char* along = "p_c",
                   double lowest_mean = 0.01, double efficiency = 1) {
  summary::Summary summary;
  for (const double variety : {1, 2, 3}) {
    summary.points.push_back({.realizations = 5,
                              .estimates = {{"matching_mean", {0.1, lowest_mean, 0.2}},
                                            {"variety", {variety}},
                                            {"efficiency", {efficiency}}}});
  }
  for (const Estimate& r : rs) {
    summary.curves.push_back({{.points = {0, 1, 2}}, along, {5, {{"r", r}}}});
    summary::set_finding(summary, summary.curves.back());
  }
  return summary::answer_of(summary, summary.curves);
}

constexpr Estimate positive{0.8, 0.5, 0.9};
constexpr Estimate negative{-0.8, -0.9, -0.5};
constexpr Estimate unsure{0.8, -0.1, 0.9};

TEST(Verdict, FollowsTheInterval) {
  EXPECT_THAT(answer({positive}), AllOf(HasSubstr("sweep supports"), HasSubstr("[0.5, 0.9]")));
  EXPECT_THAT(answer({negative}), HasSubstr("sweep contradicts"));
  EXPECT_THAT(answer({unsure}), AllOf(HasSubstr("cannot tell"), HasSubstr("includes zero")));
  EXPECT_THAT(answer({{0.8, undefined, undefined}}), HasSubstr("cannot tell"));
  EXPECT_THAT(answer({Estimate{}}), HasSubstr("is undefined: V or L_e* is the same"));
  EXPECT_THAT(answer({Estimate{}}, "p_c", 0.01, 0), HasSubstr("no learned response"));
}

TEST(Verdict, CannotTellWhileTheMeanOfMMayBeZero) {
  EXPECT_THAT(answer({positive}, "p_c", -0.01),
              AllOf(HasSubstr("cannot tell"), HasSubstr("does not measure variety")));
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
