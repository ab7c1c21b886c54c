# yaml-language-server: $schema=sweep.schema.json
# The last step to the preset timed. Networks differ so much that the answer of fit-timed-both.yaml
# fell short on unseen ones, so this takes more of them, and all 300 trials.
# It gives up the trained olive rate, which no search reached, and which pulls against the others.
preset: published
seed: 1
realizations: 16
parameters:  # the answers so far, with the learning rates divided by three
  p_c: 0.029
  us.rate: 100
  us_io.weight: 0.425
  gr_go.wiring: cluster
  go_gr.weight: 340
  gr_go.weight: 6.57e-6
  gr_go.probability: 0.0264
  cs.background_rate: 1.12
  gr_pc.weight: 0.00357
  gr_bc.weight: 0.00243
  pc_cn.weight: 0.1
  plasticity.ltp_rate: 5.37e-6
fit:
  vary:
    mf_cn.fibres: {from: 160, to: 260}
    cn_io.weight: {from: 8, to: 32}
    plasticity.ltd_rate: {from: 0.00095, to: 0.00135}
  targets:
    - {measure: late_pc_rate, value: 19.9, within: 2}
    - {measure: late_pf_weight, value: 0.367, within: 0.037}
    - {measure: response_trial, value: 141, within: 14}
    - {measure: strength, value: 32.4, within: 3.2}
  evaluations: 33
  check_realizations: 16
