# yaml-language-server: $schema=sweep.schema.json
# Exact runs of a quarter of the members, to set beside their drafts. studies/ensemble/run writes this file.
preset: steady
seed: 50
realizations: 8
parameters:
  draft.trials: 0
members:
  - {go_gr.weight: 65.403, gr_go.weight: 4.02778e-06, gr_go.probability: 0.07, mf_gr.weight: 6.88326, mf_gr.nmda.g_max: 0.0425884, cs.background_rate: 0.853661, gr_pc.weight: 0.00330986, gr_bc.weight: 0.00231271, pc_cn.weight: 0.0750802, mf_cn.fibres: 207, cn_io.weight: 9.10594, plasticity.ltd_rate: 0.000763233, plasticity.ltp_rate: 2.82093e-06}  # the fit's member 0
  - {go_gr.weight: 34.3984, gr_go.weight: 8.34743e-06, gr_go.probability: 0.0406733, mf_gr.weight: 7.93631, mf_gr.nmda.g_max: 0.0309669, cs.background_rate: 1.00255, gr_pc.weight: 0.00385653, gr_bc.weight: 0.00256175, pc_cn.weight: 0.134278, mf_cn.fibres: 253, cn_io.weight: 10.4316, plasticity.ltd_rate: 0.00100824, plasticity.ltp_rate: 1.25027e-05}  # the fit's member 4
  - {go_gr.weight: 25.2776, gr_go.weight: 1.11026e-05, gr_go.probability: 0.03, mf_gr.weight: 7.94565, mf_gr.nmda.g_max: 0.0255945, cs.background_rate: 0.896459, gr_pc.weight: 0.00321171, gr_bc.weight: 0.00229788, pc_cn.weight: 0.0380458, mf_cn.fibres: 250, cn_io.weight: 15.952, plasticity.ltd_rate: 0.00113179, plasticity.ltp_rate: 2.94524e-06}  # the fit's member 9
  - {go_gr.weight: 16.7071, gr_go.weight: 1.2283e-05, gr_go.probability: 0.03, mf_gr.weight: 9.37926, mf_gr.nmda.g_max: 0.0188292, cs.background_rate: 1.01889, gr_pc.weight: 0.00360522, gr_bc.weight: 0.00243498, pc_cn.weight: 0.0350285, mf_cn.fibres: 364, cn_io.weight: 11.7087, plasticity.ltd_rate: 0.00138112, plasticity.ltp_rate: 5.60985e-06}  # the fit's member 14
  - {go_gr.weight: 13.6704, gr_go.weight: 9.6047e-06, gr_go.probability: 0.0375994, mf_gr.weight: 9.76569, mf_gr.nmda.g_max: 0.0168716, cs.background_rate: 1.07009, gr_pc.weight: 0.00361677, gr_bc.weight: 0.00236918, pc_cn.weight: 0.0361482, mf_cn.fibres: 424, cn_io.weight: 25.7271, plasticity.ltd_rate: 0.00188282, plasticity.ltp_rate: 2.0e-05}  # the fit's member 18
  - {go_gr.weight: 7.395, gr_go.weight: 3.0e-05, gr_go.probability: 0.0397036, mf_gr.weight: 14, mf_gr.nmda.g_max: 0.0194082, cs.background_rate: 0.807147, gr_pc.weight: 0.00364563, gr_bc.weight: 0.00246113, pc_cn.weight: 0.0284751, mf_cn.fibres: 296, cn_io.weight: 46.9722, plasticity.ltd_rate: 0.00184189, plasticity.ltp_rate: 2.76429e-06}  # the fit's member 23
axes:
  p_c: [0.0094, 0.029, 0.094]
