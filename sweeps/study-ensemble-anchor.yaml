# yaml-language-server: $schema=sweep.schema.json
# The members that were fitted at p_c = 0.1, along p_c. studies/ensemble/run writes this file.
preset: steady
seed: 50
realizations: 8
parameters:
  draft.trials: 24
members:
  - {go_gr.weight: 50.6726, gr_go.weight: 2.79451e-06, gr_go.probability: 0.07, mf_gr.weight: 9.15478, mf_gr.nmda.g_max: 0.0205374, cs.background_rate: 0.957925, gr_pc.weight: 0.00374414, gr_bc.weight: 0.00253914, pc_cn.weight: 0.0325149, mf_cn.fibres: 257, cn_io.weight: 5.10484, plasticity.ltd_rate: 0.00157546, plasticity.ltp_rate: 1.37932e-05}  # the fit's member 2
  - {go_gr.weight: 30.7256, gr_go.weight: 5.45264e-06, gr_go.probability: 0.0351103, mf_gr.weight: 14, mf_gr.nmda.g_max: 0.017155, cs.background_rate: 0.782538, gr_pc.weight: 0.00383929, gr_bc.weight: 0.00274951, pc_cn.weight: 0.102897, mf_cn.fibres: 450, cn_io.weight: 10.4652, plasticity.ltd_rate: 0.00151503, plasticity.ltp_rate: 1.63677e-05}  # the fit's member 3
  - {go_gr.weight: 13.9009, gr_go.weight: 6.60375e-06, gr_go.probability: 0.0401348, mf_gr.weight: 7.6724, mf_gr.nmda.g_max: 0.045, cs.background_rate: 0.77717, gr_pc.weight: 0.00363609, gr_bc.weight: 0.00251771, pc_cn.weight: 0.0401311, mf_cn.fibres: 319, cn_io.weight: 18.2791, plasticity.ltd_rate: 0.00186141, plasticity.ltp_rate: 6.61342e-06}  # the fit's member 4
  - {go_gr.weight: 11.8889, gr_go.weight: 7.40187e-06, gr_go.probability: 0.0335552, mf_gr.weight: 8.81856, mf_gr.nmda.g_max: 0.0295718, cs.background_rate: 0.886452, gr_pc.weight: 0.00329917, gr_bc.weight: 0.00228987, pc_cn.weight: 0.0288874, mf_cn.fibres: 341, cn_io.weight: 6.7788, plasticity.ltd_rate: 0.00210068, plasticity.ltp_rate: 1.78816e-05}  # the fit's member 5
  - {go_gr.weight: 13.7544, gr_go.weight: 4.66413e-06, gr_go.probability: 0.0545018, mf_gr.weight: 10.1129, mf_gr.nmda.g_max: 0.0222542, cs.background_rate: 0.901673, gr_pc.weight: 0.00372165, gr_bc.weight: 0.00254541, pc_cn.weight: 0.0369207, mf_cn.fibres: 450, cn_io.weight: 16.0143, plasticity.ltd_rate: 0.00217761, plasticity.ltp_rate: 2.0e-05}  # the fit's member 6
  - {go_gr.weight: 6.94024, gr_go.weight: 5.47167e-06, gr_go.probability: 0.0615825, mf_gr.weight: 7.82903, mf_gr.nmda.g_max: 0.0361403, cs.background_rate: 0.852816, gr_pc.weight: 0.0033641, gr_bc.weight: 0.00223694, pc_cn.weight: 0.025, mf_cn.fibres: 339, cn_io.weight: 60, plasticity.ltd_rate: 0.00189299, plasticity.ltp_rate: 3.67596e-06}  # the fit's member 7
axes:
  p_c: [0.003, 0.0053, 0.0094, 0.017, 0.029, 0.053, 0.094, 0.17, 0.3]
