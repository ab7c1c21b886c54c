# yaml-language-server: $schema=sweep.schema.json
# The paper's future work: does the response fade once the puff stops?
# T_d*, S* and L_e* come from the last paired trials; the figures by trial show the extinction.
preset: calibrated
seed: 1
realizations: 100
parameters:
  trials: 300
  extinction_trials: 300
axes:
  p_c: [0.003, 0.029, 0.3]
