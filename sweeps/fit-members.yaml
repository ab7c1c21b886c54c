# yaml-language-server: $schema=sweep.schema.json
# A small ensemble: eight searches, whose granule rates are spread from 25 to 40 Hz.
preset: calibrated
realizations: 2
parameters:
  trials: 2
fit:
  members: 8
  vary:
    gr_go.weight: {from: 1.0e-6, to: 1.0e-5, scale: log}
    go_gr.weight: {from: 20, to: 200, scale: log}
  targets:
    - {measure: gr_rate_trial, value: {from: 25, to: 40}, within: 2}
  evaluations: 48
