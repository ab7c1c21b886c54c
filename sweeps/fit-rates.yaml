# yaml-language-server: $schema=sweep.schema.json
# Which weights give the paper's granule rates during the tone and in the break?
#
#   mpirun blinksweep fit sweeps/fit-rates.yaml -o fit.h5 --write best.yaml
preset: calibrated
seed: 1
realizations: 2     # each candidate is judged on these
parameters:
  trials: 1         # the granule rates come from the first trial
fit:
  vary:
    gr_go.weight: {from: 1.0e-6, to: 1.0e-5, scale: log, start: 2.5e-6}
    mf_gr.weight: {from: 4, to: 16}
  targets:          # `within` is the miss that still counts as met
    - {measure: gr_rate_trial, value: 32.5, within: 1}
    - {measure: gr_rate_break, value: 3.4, within: 0.3}
  evaluations: 120  # raise it, and the same command goes on from there
  check_realizations: 8  # the winner is judged again on these, which the search never saw
