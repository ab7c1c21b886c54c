# yaml-language-server: $schema=sweep.schema.json
# The paper's future work: does the response move with the interval between tone and puff?
preset: calibrated
seed: 1
realizations: 100
parameters:
  trials: 300
axes:
  isi: {from: 250, to: 750, count: 5}  # ms
