#include "blinksweep/model/presets.hpp"

#include "blinksweep/model/parameter_key.hpp"
#include "blinksweep/support/lookup.hpp"

namespace blinksweep::model {

namespace {

std::vector<Preset::Change> steady_layer_with(const std::vector<Preset::Change>& readout) {
  std::vector<Preset::Change> changes{{"gr_go.wiring", static_cast<double>(FibreWiring::cluster)},
                                      {"gr_go.probability", 0.0481145},
                                      {"gr_go.weight", 5.13057e-6},
                                      {"go_gr.weight", 62.6032},
                                      {"cs.background_rate", 0.889688},
                                      {"mf_gr.nmda.g_max", 0.0315542}};
  changes.insert(changes.end(), readout.begin(), readout.end());
  return changes;
}

}  // namespace

// A released preset never changes. docs/model.md gives the reason for each value.
const std::vector<Preset>& presets() {
  static const std::vector<Preset> all{
      {"published", "The preset published has the paper's tables and wiring as printed.", {}},
      {"calibrated",
       "The preset calibrated makes six changes to the printed model. They are ours, not the "
       "authors', and were picked at p_c = 0.029 to give the paper's firing rates, a timed "
       "response, a positive mean matching index and Golgi cells that fire. So none of those is "
       "evidence for the paper, and a peak near 0.029 would be none either.",
       {{"gr_go.wiring", static_cast<double>(FibreWiring::cluster)},
        {"gr_go.weight", 2.5e-6},
        {"go_gr.weight", 100},
        {"cs.background_rate", 1},
        {"bc_pc.weight", 4.4},
        {"mf_cn.fibres", 100}}},
      {"timed",
       "The preset timed makes 14 changes to the printed model. They are ours, not the authors', "
       "and were fitted at p_c = 0.029 to the paper's rates and course of learning, and to a "
       "response that follows the puff and extinguishes. So none of those is evidence for the "
       "paper, and a peak near 0.029 would be none either.",
       {{"gr_go.wiring", static_cast<double>(FibreWiring::cluster)},
        {"gr_go.probability", 0.0264},
        {"gr_go.weight", 6.57e-6},
        {"go_gr.weight", 340},
        {"cs.background_rate", 1.12},
        {"gr_pc.weight", 0.00357},
        {"gr_bc.weight", 0.00243},
        {"pc_cn.weight", 0.1},
        {"mf_cn.fibres", 183},
        {"cn_io.weight", 8.9},
        {"us.rate", 100},
        {"us_io.weight", 0.425},
        {"plasticity.ltd_rate", 0.00108},
        {"plasticity.ltp_rate", 5.37e-6}}},
      {"steady",
       "The preset steady makes 15 changes to the printed model. They are ours, not the authors', "
       "and were fitted at p_c = 0.029 to the paper's rates and course of learning, to a granule "
       "rate that is flat through the tone, and to a response that follows the puff and "
       "extinguishes. So none of those is evidence for the paper, and a peak near 0.029 would be "
       "none either.",
       steady_layer_with({{"us.rate", 100},
                          {"us_io.weight", 0.425},
                          {"gr_pc.weight", 0.00337224},
                          {"gr_bc.weight", 0.00239714},
                          {"pc_cn.weight", 0.0757159},
                          {"mf_cn.fibres", 221},
                          {"cn_io.weight", 40},
                          {"plasticity.ltd_rate", 0.00092377},
                          {"plasticity.ltp_rate", 2.7233e-6}})},
      {"mouse",
       "The preset mouse has the granular layer of steady, and adds an eyelid, an olive that fires "
       "at rest, and an additive learning rule. It is ours, not the authors', and is no test of "
       "the paper. It was fitted at p_c = 0.029 to the learning curve, blink and resting rates of "
       "mice (Kim, Ohmae and Medina 2020) with the puff at 200 ms, and chosen to time its blink "
       "and to extinguish. So none of those is a prediction.",
       steady_layer_with({{"plasticity.rule", static_cast<double>(Rule::additive)},
                          {"plasticity.window_peak", 95},
                          {"plasticity.window_width", 83},
                          {"gr_pc.weight", 0.00403},
                          {"gr_bc.weight", 0.00281},
                          {"bc_pc.weight", 7},
                          {"mf_cn.fibres", 6},
                          {"us_io.weight", 0.654},
                          {"us.background_rate", 1.55188},
                          {"pc.i_ext", 451.234},
                          {"eyelid.gain", 0.0099},
                          {"us.rate", 36.0273},
                          {"plasticity.ltd_rate", 0.000439367},
                          {"plasticity.ltp_rate", 2.3646731940000004e-05},
                          {"pc_cn.weight", 0.0414},
                          {"mf_cn.weight", 0.09},
                          {"cn.i_ext", 2370},
                          {"cn_io.weight", 1.49098},
                          {"cn_io.gaba.tau", 40}})},
  };
  return all;
}

Parameters Preset::parameters() const {
  Parameters resolved = standard_parameters();
  for (const auto& [parameter, value] : changes) parameter_named(parameter).set(resolved, value);
  return resolved;
}

std::vector<std::string> preset_names() {
  std::vector<std::string> names;
  for (const Preset& preset : presets()) names.push_back(preset.name);
  return names;
}

const Preset* find_preset(std::string_view name) { return find_named(presets(), name); }

}  // namespace blinksweep::model
