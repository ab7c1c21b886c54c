# yaml-language-server: $schema=sweep.schema.json
# Which parameters set the granule rate and the variety? Both are taken from the first trial, so
# one is enough. `summary` ranks the parameters for each measure, and `plot` draws that.
preset: calibrated
seed: 1
realizations: 2
parameters:
  trials: 1
sample:
  count: 128        # raise it, and the same command adds points to the same file
  of:
    p_c: {from: 0.01, to: 0.1, scale: log}
    gr_go.weight: {from: 1.0e-6, to: 1.0e-5, scale: log}
    go_gr.weight: {from: 50, to: 200, scale: log}
    cs.sustained_rate: {from: 20, to: 40}
    us.rate: {from: 15, to: 35}  # it never reaches the granular layer, so expect no effect there
