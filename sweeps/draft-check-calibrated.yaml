# yaml-language-server: $schema=sweep.schema.json
# As draft-check-timed.yaml, under the preset calibrated.
preset: calibrated
seed: 30
realizations: 32
axes:
  p_c: [0.003, 0.029, 0.045]
  draft.trials: [0, 12, 24]
