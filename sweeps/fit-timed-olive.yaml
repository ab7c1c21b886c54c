# yaml-language-server: $schema=sweep.schema.json
# Toward the preset timed: how strong must the puff be for the paper's untrained olive rate?
# An untrained nucleus is silent, so the olive hears only the puff, and a tiny ring will do.
preset: published
seed: 1
realizations: 400
parameters:
  trials: 1
  us.rate: 100  # one spike a puff
  cn_io.weight: 0
  ring: {clusters: 3, cluster_size: 1}
  go_gr.reach: 1
  gr_go.reach: 1
  gr_pc.reach: 1
fit:
  vary:
    us_io.weight: {from: 0.2, to: 1}
  targets:
    - {measure: first_io_rate, value: 1.5, within: 0.15}
  evaluations: 12
  check_realizations: 400
