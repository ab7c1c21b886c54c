# yaml-language-server: $schema=sweep.schema.json
# The untrained olive rate of steady. A first trial has few puff spikes, so it needs many realizations.
preset: steady
seed: 10
realizations: 400
parameters:
  trials: 1
