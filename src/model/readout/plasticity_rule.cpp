#include "model/readout/plasticity_rule.hpp"

#include <array>

namespace blinksweep::model {

PlasticityRule::PlasticityRule(std::span<const Parameters> readouts) {
  for (const Parameters& point : readouts)
    learners.push_back({OliveWindow(point.plasticity), point.plasticity});
}

void PlasticityRule::change_to(std::size_t readout, const Plasticity& plasticity) {
  learners[readout].plasticity = plasticity;
  learners[readout].known_rates.clear();
}

std::span<const float> PlasticityRule::Learner::recent_rates() {
  if (known_rates.empty()) known_rates = window.by_lag(plasticity.ltd_rate);
  return known_rates;
}

// Each is defined in the file of its name.
extern const RuleInfo multiplicative_rule, additive_rule;

const RuleInfo& rule_of(const Parameters& point) {
  static constexpr std::array table{&multiplicative_rule, &additive_rule};  // in the order of Rule
  return *table.at(static_cast<std::size_t>(point.plasticity.rule));
}

}  // namespace blinksweep::model
