#include "blinksweep/support/suggestion.hpp"

#include <gmock/gmock.h>

#include <string>
#include <utility>

#include "blinksweep/model/parameter_key.hpp"

namespace blinksweep::testing {
namespace {

TEST(Suggestion, ALikelySlipGetsTheName) {
  for (const auto& [typed, meant] : {std::pair("trails", "trials"),
                                     {"iis", "isi"},
                                     {"pc", "p_c"},
                                     {"p_cc", "p_c"},
                                     {"cs_sustained_rate", "cs.sustained_rate"},
                                     {"mf_gr.fibers", "mf_gr.fibres"},
                                     {"gr_pc.wieght", "gr_pc.weight"},
                                     {"gr.capacitence", "gr.capacitance"},
                                     {"ring.cluster", "ring.clusters"},
                                     {"clusters", "ring.clusters"},
                                     {"gr_pc.g_max", "gr_pc.ampa.g_max"},
                                     {"protocol.a.trails", "protocol.a.trials"}}) {
    EXPECT_EQ(model::advice_on_unknown(typed), "; did you mean '" + std::string(meant) + "'?");
  }
}

TEST(Suggestion, AnotherThingOrAnAmbiguousNameGetsNone) {
  for (const char* typed :
       {"iti", "repeat", "gr_bc.ltp_rate", "gr_bc.reach", "mf_go.weight", "cs.rate", "ur.rate",
        "gr_pc.nmda.g_max", "measure.offset", "weight", "rate", "mf_gr.g_max", "dt", "n", "."}) {
    EXPECT_EQ(model::advice_on_unknown(typed), "; 'blinksweep params' lists the names") << typed;
  }
  EXPECT_EQ(suggestion("test3", {"test1", "training"}), "");
  EXPECT_EQ(suggestion("tsv", {"table", "csv", "json"}), "");
  EXPECT_EQ(suggestion("pest", {"test", "rest"}), "");
}

}  // namespace
}  // namespace blinksweep::testing
