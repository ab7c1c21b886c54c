# yaml-language-server: $schema=sweep.schema.json
# Raising p_c gives a granule cell more Golgi inputs, and so more inhibition. Here each input is
# weakened in step, so that the total stays what it is at p_c = 0.029.
preset: calibrated
seed: 1
realizations: 4
parameters:
  trials: 120
axes:
  p_c: [0.01, 0.029, 0.1, 0.3]
derived:            # worked out at each point; `blinksweep plan` shows the values
  go_gr.weight: 100 * 0.029 / p_c
