# yaml-language-server: $schema=sweep.schema.json
# The paper's future work: NMDA strength in granule and Golgi cells, at half, once and twice
# the paper's values.
preset: calibrated
seed: 1
realizations: 100
parameters:
  trials: 300
axes:
  gr_go.nmda.g_max: [15, 30, 60]           # nS, in Golgi cells
  mf_gr.nmda.g_max: [0.0125, 0.025, 0.05]  # nS, in granule cells
