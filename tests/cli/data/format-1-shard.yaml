# Its axes are in neither the order of the parameter table nor that of the alphabet.
preset: calibrated
realizations: 2
parameters:
  trials: 2
  ring: {clusters: 40, cluster_size: 6, purkinje_cells: 3}
  go_gr.reach: 10
  gr_go: {reach: 8, weight: 4.0e-5}
  gr_pc: {reach: 20, weight: 0.1}
  gr_bc.weight: 0.3
axes:
  isi: [500, 250]
  us.rate: [300, 200]
  p_c: [0.1, 0.02]
