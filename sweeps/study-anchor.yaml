# yaml-language-server: $schema=sweep.schema.json
# study-timed.yaml, fitted at p_c = 0.1 instead. Does the peak of L_e* follow the anchor?
# The values are the answer of `scripts/fit-timed 5 0.1`, with the learning rates divided by three.
preset: timed
seed: 10
realizations: 16
parameters:
  go_gr.weight: 298
  gr_go.weight: 3.0e-6
  gr_go.probability: 0.0523
  cs.background_rate: 0.997
  gr_pc.weight: 0.0048
  gr_bc.weight: 0.00327
  pc_cn.weight: 0.114
  mf_cn.fibres: 241
  cn_io.weight: 13.1
  plasticity.ltd_rate: 0.00123
  plasticity.ltp_rate: 5.22e-6
axes:
  p_c: [0.003, 0.0045, 0.0065, 0.01, 0.014, 0.02, 0.029, 0.045, 0.065, 0.1, 0.14, 0.2, 0.3]
