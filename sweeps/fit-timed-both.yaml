# yaml-language-server: $schema=sweep.schema.json
# Toward the preset timed: a short search of both parts, near the answers of the others,
# on twice as many realizations. Candidates now share no granular layer, so it leaves out extinction.
# It learns three times as fast as the preset, as fit-timed-readout.yaml does.
preset: published
seed: 1
realizations: 8
parameters:  # the answers so far; those that are varied are the start
  p_c: 0.029
  trials: 100
  measure.late_trials: 17
  us.rate: 100
  us_io.weight: 0.425
  gr_go.wiring: cluster
  go_gr.weight: 340
  gr_go.weight: 6.66e-6
  gr_go.probability: 0.0264
  cs.background_rate: 1.12
  gr_pc.weight: 0.00357
  gr_bc.weight: 0.00244
  pc_cn.weight: 0.1
  mf_cn.fibres: 217
  cn_io.weight: 28.1
  plasticity.ltd_rate: 0.00351
  plasticity.ltp_rate: 1.61e-5
fit:
  vary:
    gr_go.weight: {from: 6.2e-6, to: 7.2e-6}
    gr_bc.weight: {from: 0.0023, to: 0.00265}
    mf_cn.fibres: {from: 190, to: 280}
    cn_io.weight: {from: 18, to: 38}
    plasticity.ltd_rate: {from: 0.0031, to: 0.0039}
  targets:
    - {measure: gr_rate_trial, value: 32.5, within: 3.2}
    - {measure: gr_rate_break, value: 3.4, within: 0.34}
    - {measure: activation_trial, value: 0.161, within: 0.016}
    - {measure: first_pc_rate, value: 92.5, within: 9.3}
    - {measure: late_pc_rate, value: 19.9, within: 2}
    - {measure: late_pf_weight, value: 0.367, within: 0.037}
    - {measure: response_trial, value: 47, within: 4.7}
    - {measure: strength, value: 32.4, within: 3.2}
    - {measure: late_io_rate, at_most: 0.2, within: 0.3}
    - {measure: response_centre, at: {isi: 250}, value: 250, within: 75}
  evaluations: 25
  check_realizations: 8
