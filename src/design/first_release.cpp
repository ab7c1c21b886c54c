#include "blinksweep/design/first_release.hpp"

#include "blinksweep/support/text.hpp"

namespace blinksweep::design::first_release {

const std::vector<std::string>& parameters() {
  static const std::vector<std::string> names = split(
      "p_c trials extinction_trials isi preparation cs.transient_rate cs.transient_duration "
      "cs.sustained_rate cs.background_rate us.rate us.duration ring.clusters ring.cluster_size "
      "ring.purkinje_cells gr.capacitance gr.g_leak gr.v_leak gr.g_ahp gr.tau_ahp gr.v_ahp "
      "gr.v_threshold gr.i_ext go.capacitance go.g_leak go.v_leak go.g_ahp go.tau_ahp go.v_ahp "
      "go.v_threshold go.i_ext pc.capacitance pc.g_leak pc.v_leak pc.g_ahp pc.tau_ahp pc.v_ahp "
      "pc.v_threshold pc.i_ext bc.capacitance bc.g_leak bc.v_leak bc.g_ahp bc.tau_ahp bc.v_ahp "
      "bc.v_threshold bc.i_ext cn.capacitance cn.g_leak cn.v_leak cn.g_ahp cn.tau_ahp cn.v_ahp "
      "cn.v_threshold cn.i_ext io.capacitance io.g_leak io.v_leak io.g_ahp io.tau_ahp io.v_ahp "
      "io.v_threshold io.i_ext mf_gr.weight mf_gr.fibres mf_gr.ampa.g_max mf_gr.ampa.v_reversal "
      "mf_gr.ampa.tau mf_gr.nmda.g_max mf_gr.nmda.v_reversal mf_gr.nmda.tau go_gr.weight "
      "go_gr.reach go_gr.glomeruli go_gr.gaba.g_max go_gr.gaba.v_reversal go_gr.gaba.tau_fast "
      "go_gr.gaba.tau_slow go_gr.gaba.amplitude_fast go_gr.gaba.amplitude_slow gr_go.weight "
      "gr_go.reach gr_go.probability gr_go.wiring gr_go.ampa.g_max gr_go.ampa.v_reversal "
      "gr_go.ampa.tau gr_go.nmda.g_max gr_go.nmda.v_reversal gr_go.nmda.tau_fast "
      "gr_go.nmda.tau_slow gr_go.nmda.amplitude_fast gr_go.nmda.amplitude_slow gr_pc.weight "
      "gr_pc.reach gr_pc.ampa.g_max gr_pc.ampa.v_reversal gr_pc.ampa.tau gr_bc.weight "
      "gr_bc.ampa.g_max gr_bc.ampa.v_reversal gr_bc.ampa.tau bc_pc.weight bc_pc.reach "
      "bc_pc.gaba.g_max bc_pc.gaba.v_reversal bc_pc.gaba.tau io_pc.weight io_pc.ampa.g_max "
      "io_pc.ampa.v_reversal io_pc.ampa.tau mf_cn.weight mf_cn.fibres mf_cn.ampa.g_max "
      "mf_cn.ampa.v_reversal mf_cn.ampa.tau mf_cn.nmda.g_max mf_cn.nmda.v_reversal "
      "mf_cn.nmda.tau pc_cn.weight pc_cn.gaba.g_max pc_cn.gaba.v_reversal pc_cn.gaba.tau "
      "us_io.weight us_io.ampa.g_max us_io.ampa.v_reversal us_io.ampa.tau cn_io.weight "
      "cn_io.gaba.g_max cn_io.gaba.v_reversal cn_io.gaba.tau wiring plasticity.ltd_rate "
      "plasticity.ltp_rate plasticity.window_offset plasticity.window_height "
      "plasticity.window_peak plasticity.window_width integrator v_limit v_spread "
      "measure.bin_width measure.kernel_width measure.sample_interval measure.onset "
      "measure.activation_bin measure.contrast_lag measure.reproducibility_trials "
      "measure.late_trials",
      ' ');
  return names;
}

const std::vector<std::string>& datasets() {
  static const std::vector<std::string> names = split(
      "gr_rate_onset gr_rate_trial gr_rate_break go_rate_trial activation_trial "
      "activation_break matching_index input_matching_index reproducibility variety "
      "time_contrast pc_rate cn_rate io_rate pf_weight ltd ltp io_excitation io_inhibition",
      ' ');
  return names;
}

}  // namespace blinksweep::design::first_release
