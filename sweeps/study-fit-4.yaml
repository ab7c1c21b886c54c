# yaml-language-server: $schema=sweep.schema.json
# study-timed.yaml, fitted anew from another seed. Does it agree?
# The values are the answer of `scripts/fit-timed 4 0.029`, with the learning rates divided by three.
preset: timed
seed: 10
realizations: 8
parameters:
  go_gr.weight: 230
  gr_go.weight: 6.64e-6
  gr_go.probability: 0.0271
  cs.background_rate: 1.01
  gr_pc.weight: 0.00377
  gr_bc.weight: 0.00251
  pc_cn.weight: 0.147
  mf_cn.fibres: 233
  cn_io.weight: 17.7
  plasticity.ltd_rate: 0.000818
  plasticity.ltp_rate: 8.36e-6
axes:
  p_c: [0.003, 0.0065, 0.014, 0.029, 0.065, 0.14, 0.3]
