# yaml-language-server: $schema=sweep.schema.json
# As draft-check-timed.yaml, for a network whose granule rate is flat through the tone. Its values come from a
# short search at p_c = 0.029. It is here only as a third kind of network to try drafts on.
preset: timed
seed: 30
realizations: 32
parameters:
  gr_go.probability: 0.05
  gr_go.weight: 5.2e-6
  go_gr.weight: 77
  cs.background_rate: 0.88
  mf_gr.weight: 7.2
  mf_gr.nmda.g_max: 0.037
  gr_go.ampa.g_max: 85
  go.g_ahp: 14.4
  cs.transient_rate: 200
  gr_pc.weight: 0.00294
  gr_bc.weight: 0.00247
  bc_pc.weight: 4.57
  pc_cn.weight: 0.148
  mf_cn.weight: 0.00178
  cn.i_ext: 867
  us_io.weight: 0.476
  cn_io.weight: 18.3
  plasticity.ltd_rate: 8.24e-4
  plasticity.ltp_rate: 1.22e-5
  plasticity.window_width: 180
  cn_io.gaba.tau: 10
  us.rate: 100
axes:
  p_c: [0.003, 0.029, 0.045]
  draft.trials: [0, 12, 24]
