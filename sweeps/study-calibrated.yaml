# yaml-language-server: $schema=sweep.schema.json
# The paper's study, under the preset that learns.
# The values of p_c are evenly spread on a log scale, and include the paper's three.
preset: calibrated
seed: 1
realizations: 100
parameters:
  trials: 300
axes:
  p_c: [0.003, 0.0045, 0.0065, 0.01, 0.014, 0.02, 0.029, 0.045, 0.065, 0.1, 0.14, 0.2, 0.3]
