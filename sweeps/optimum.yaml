# yaml-language-server: $schema=sweep.schema.json
# The point that the paper analyses in depth and calls optimal.
preset: calibrated
seed: 1
realizations: 100
parameters:
  p_c: 0.029
  trials: 300
