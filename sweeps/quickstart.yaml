# yaml-language-server: $schema=sweep.schema.json
# A short exact run: the full network, with few points, realizations and trials.
# Its intervals are wide and learning is not over; study-timed.yaml is the real thing.
preset: timed       # or published, or calibrated; docs/model.md says how they differ, and why
seed: 1
realizations: 4
parameters:         # changes to the preset; `blinksweep params` lists the names
  trials: 220
axes:               # every combination of the axes is a point
  p_c: [0.003, 0.01, 0.029, 0.1, 0.3]
