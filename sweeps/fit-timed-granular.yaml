# yaml-language-server: $schema=sweep.schema.json
# Toward the preset timed: the paper's granule activity, with as clear a code of time as it allows.
preset: published
seed: 1
realizations: 6
parameters:
  p_c: 0.029
  trials: 3
  gr_go.wiring: cluster
fit:
  vary:
    go_gr.weight: {from: 50, to: 800, scale: log}
    gr_go.weight: {from: 3.0e-6, to: 4.0e-5, scale: log}
    gr_go.probability: {from: 0.02, to: 0.06, scale: log}  # from one cluster to a Golgi cell
    cs.background_rate: {from: 0.8, to: 1.6, scale: log}
  targets:
    - {measure: gr_rate_trial, value: 32.5, within: 2.4}
    - {measure: gr_rate_break, value: 3.4, within: 0.25}
    - {measure: activation_trial, value: 0.161, within: 0.016}
    - {measure: go_rate_trial, at_least: 1.5, within: 0.5}
    - {measure: time_contrast, at_least: 0.35, within: 0.05}  # out of reach, so that it keeps pulling
  evaluations: 160
  check_realizations: 16
