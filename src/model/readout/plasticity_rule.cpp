#include "model/readout/plasticity_rule.hpp"

#include <array>

namespace blinksweep::model {

// Each is defined in the file of its name.
extern const RuleInfo multiplicative_rule;

const RuleInfo& rule_of(const Parameters& /*point*/) {
  static constexpr std::array table{&multiplicative_rule};
  return *table.front();  // with one rule, no parameter is needed to choose
}

}  // namespace blinksweep::model
