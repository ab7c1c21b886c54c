# yaml-language-server: $schema=sweep.schema.json
# Toward the preset timed: a readout that meets the paper's figures, follows the puff, and extinguishes.
# It learns three times as fast, in a third of the trials. So divide the rates that it finds by three.
preset: published
seed: 1
realizations: 4
parameters:
  p_c: 0.029
  trials: 100
  extinction_trials: 100
  measure.late_trials: 17
  # From fit-timed-olive.yaml:
  us.rate: 100
  us_io.weight: 0.425
  # From fit-timed-granular.yaml:
  gr_go.wiring: cluster
  go_gr.weight: 340
  gr_go.weight: 6.66e-6
  gr_go.probability: 0.0264
  cs.background_rate: 1.12
fit:
  vary:  # the ranges are from trial searches at p_c = 0.029
    gr_pc.weight: {from: 0.0032, to: 0.0048, scale: log}
    gr_bc.weight: {from: 0.0022, to: 0.0038, scale: log}
    pc_cn.weight: {from: 0.08, to: 0.5, scale: log}
    mf_cn.fibres: {from: 110, to: 280, scale: log}
    cn_io.weight: {from: 8, to: 60, scale: log}
    plasticity.ltd_rate: {from: 1.8e-3, to: 4.5e-3, scale: log}
    plasticity.ltp_rate: {from: 8.0e-6, to: 5.0e-5, scale: log}
  targets:  # the paper's figures within a tenth, to leave room for unseen realizations
    - {measure: first_pc_rate, value: 92.5, within: 9.3}
    - {measure: late_pc_rate, value: 19.9, within: 2}
    - {measure: late_pf_weight, value: 0.367, within: 0.037}
    - {measure: response_trial, value: 47, within: 4.7}
    - {measure: strength, value: 32.4, within: 3.2}
    - {measure: late_io_rate, at_most: 0.2, within: 0.3}
    - {measure: timing, at_least: 0.346, within: 0.035}
    - {measure: residual_response, at_most: 0.05, within: 0.05}
    - {measure: response_centre, at: {isi: 250, extinction_trials: 0}, value: 250, within: 75}
    - {measure: response_centre, at: {isi: 750, extinction_trials: 0}, value: 750, within: 75}
  evaluations: 180
  check_realizations: 8
