# Many short realizations, on which bench/interval_coverage.cpp tries the 95% intervals.
# The preset calibrated learns within these few trials.
preset: calibrated
realizations: 64
parameters:
  trials: 20
axes:
  p_c: {from: 0.003, to: 0.3, count: 5, scale: log}
