// The tables of parameters, presets and measures.

#include <gmock/gmock.h>

#include <algorithm>
#include <cmath>
#include <set>
#include <type_traits>
#include <utility>

#include "blinksweep/design/first_release.hpp"
#include "blinksweep/measures/measure_table.hpp"
#include "blinksweep/measures/pool.hpp"
#include "blinksweep/model/consistency.hpp"
#include "blinksweep/model/protocol_parameters.hpp"
#include "fixtures.hpp"

namespace blinksweep::testing {
namespace {

using ::testing::ElementsAre;

/// Initialises any one number or choice, and no struct.
struct AnyScalar {
  template <class T, class = std::enable_if_t<std::is_scalar_v<T>>>
  operator T() const;
};

/// An aggregate takes one initialiser for each scalar that it holds at any depth, and no more.
template <class Aggregate, class... Given>
constexpr std::size_t scalars_in() {
#pragma GCC diagnostic push
#pragma GCC diagnostic ignored "-Wmissing-braces"
  if constexpr (requires { Aggregate{Given()..., AnyScalar()}; }) {
#pragma GCC diagnostic pop
    return scalars_in<Aggregate, Given..., AnyScalar>();
  } else {
    return sizeof...(Given);
  }
}

TEST(ParameterTable, EveryFieldHasItsOwnRow) {
  static_assert(scalars_in<model::MossyProjection>() == 8);
  constexpr std::size_t outside_the_table = 1;  // `member`, which a sweep file cannot set
  EXPECT_EQ(model::parameter_table().size() + outside_the_table, scalars_in<model::Parameters>());
  for (const model::ParameterKey& info : model::plain_parameters()) {
    model::Parameters parameters;
    info.set(parameters, 1);
    const auto values = model::values_of(parameters);
    EXPECT_EQ(std::count(values.begin(), values.end(), 0.0), std::ssize(values) - 1) << info.name();
    EXPECT_EQ(model::find_parameter(info.name()), info);
  }
}

TEST(Presets, AreInRangeAndFreeOfConflicts) {
  for (const model::Preset& each : model::presets()) {
    const model::Parameters parameters = each.parameters();
    EXPECT_TRUE(model::find_conflicts(parameters).empty()) << each.name;
    for (const model::ParameterKey& info : model::plain_parameters()) {
      EXPECT_TRUE(info.allows(info.get(parameters))) << each.name << ' ' << info.name();
    }
  }
}

TEST(Presets, CalibratedChangesSixThings) {
  std::vector<std::string> changed;
  for (const model::ParameterKey& info : model::plain_parameters()) {
    const double value = info.get(preset("calibrated"));
    if (value != info.get(preset("published")))
      changed.push_back(info.name() + '=' + info.text(value));
  }
  EXPECT_THAT(changed,
              ElementsAre("cs.background_rate=1", "go_gr.weight=100", "gr_go.weight=2.5e-06",
                          "gr_go.wiring=cluster", "bc_pc.weight=4.4", "mf_cn.fibres=100"));
}

TEST(MeasureTable, NoNameIsTakenTwiceOrByAParameter) {
  const auto check = [](const auto& table) {
    std::set<std::string> names;
    for (const auto& row : table) {
      EXPECT_TRUE(names.insert(row.name).second) << row.name;
      EXPECT_FALSE(model::find_parameter(row.name)) << row.name;
    }
  };
  check(measures::dataset_table());
  check(measures::measure_table(measures::Scope::point));
  check(measures::measure_table(measures::Scope::phase));
}

/// Fails for a new measure that needs something which a fit's file does not hold.
TEST(MeasureTable, EveryMeasureIsTheSameFromAPoolsState) {
  model::Parameters point = with_phases(
      small_ring(), {{{"trials", 4}}, {{"trials", 0}}, {{"trials", 2}, {"us.rate", 0}}});
  point.cn.i_ext = 500;  // so that the nucleus responds at once
  point.measure.criterion_responses = 2;
  point.measure.cr_threshold = 0;
  point.eyelid.gain = 0.01;
  point.us.probe_every = 2;
  const measures::Measurements measurements = ends_of({point})[0].measurements;
  const model::Protocol protocol(point);
  const std::vector<std::size_t> sample{0, 0};
  using measures::Pool;
  for (Pool pool : {Pool(protocol), Pool(protocol, 0), Pool(protocol, 1), Pool(protocol, 2)}) {
    Pool restored = pool;
    pool.add(measurements);
    EXPECT_EQ(pool.state(0).size(), pool.state_size());
    restored.add_state(pool.state(0));
    EXPECT_THAT(restored.sum(sample).values(),
                ::testing::Pointwise(::testing::NanSensitiveDoubleEq(), pool.sum(sample).values()));
  }
  Pool first_phase(protocol, 0);
  first_phase.add(measurements);
  for (const double value : first_phase.sum(sample).values()) EXPECT_FALSE(std::isnan(value));
}

TEST(FirstRelease, EveryNameIsStillKnown) {
  EXPECT_EQ(design::first_release::parameters().size(), 148U);
  for (const std::string& name : design::first_release::parameters()) {
    EXPECT_TRUE(model::find_parameter(name)) << name;
  }
  for (const std::string& name : design::first_release::datasets()) {
    EXPECT_NE(measures::find_dataset(name), nullptr) << name;
  }
}

}  // namespace
}  // namespace blinksweep::testing
