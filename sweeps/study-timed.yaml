# yaml-language-server: $schema=sweep.schema.json
# The paper's own experiment, under the preset timed. study-ensemble.yaml asks the same of many fits.
preset: timed
seed: 10  # which no fit uses
realizations: 16
axes:
  p_c: [0.003, 0.0045, 0.0065, 0.01, 0.014, 0.02, 0.029, 0.045, 0.065, 0.1, 0.14, 0.2, 0.3]
