#include "measures/conductance_factors.hpp"

#include "blinksweep/model/stimuli.hpp"

namespace blinksweep::measures {

ConductanceFactors::ConductanceFactors(const model::Parameters& parameters)
    : golgi(parameters.go_gr.gaba.g_max * parameters.go_gr.weight) {
  const model::MossyProjection& mossy = parameters.mf_gr;
  for (int time = 0; time < model::trial_length; ++time) {
    mossy_term.push_back((mossy.ampa.g_max + mossy.nmda.g_max) * mossy.weight *
                         model::mossy_rate(parameters.cs, mossy.fibres, {0, time}));
  }
}

}  // namespace blinksweep::measures
