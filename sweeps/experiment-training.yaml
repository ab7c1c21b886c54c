# yaml-language-server: $schema=sweep.schema.json
# Ten sessions of training, and then a test. Each point is one arm of an experiment of docs/experiments.md, and
# all share one simulation of the granular layer. No fit saw this seed.
#
# The plan, fixed before this seed was run. We had seen drafts of candidates for mouse: their acquisition, extinction,
# blocked inhibition, peaks at 200, 500 and 800 ms, and mixed intervals. We had also run one candidate through this file
# on another seed, looked at those and at its blocked excitation, and dropped it for its blurred timing.
# The model agrees with animals if:
#   acquisition         cr_share is within 0.12 of the mice's, as a root mean square over the sessions
#   timing              probe_peak_time is within 100 ms of the puff, from 200 to 800 ms
#   mixed intervals     the eyelid has two peaks, with a trough between
#   tone alone          under a third of cr_amplitude is left
#   inhibition blocked  over two thirds is left
#   excitation blocked  under a third is left, and over two thirds in the control
#   half the puffs      the criterion of CRs is first met in a later session than with all of them
#   output cut          the trained blink is larger than the untrained one, with 95% intervals apart
#   best interval       the mean cr_share is lowest at 100 ms, and higher at 200 or 300 ms than at 800
preset: mouse
seed: 14
realizations: 16
parameters:
  isi: {random: [200, 200]}  # two values, so that one point can mix intervals
protocol:
  - {name: session, repeat: 10, trials: 100}
  - {name: test, trials: 0}
points:
  # The tone alone, with the olive's inhibition intact and blocked.
  - {protocol.test.trials: 300, protocol.test.us.probability: 0}
  - {protocol.test.trials: 300, protocol.test.us.probability: 0, protocol.test.cn_io.weight: 0}
  # Paired trials go on, with the olive's excitation intact and blocked.
  - {protocol.test.trials: 300}
  - {protocol.test.trials: 300, protocol.test.us_io.weight: 0}
  # The Purkinje cells are silenced after training, and after tones that had no puff.
  - {protocol.test.trials: 20, protocol.test.us.probability: 0, protocol.test.pc.silenced: 1}
  - {protocol.test.trials: 20, protocol.test.us.probability: 0, protocol.test.pc.silenced: 1, us.probability: 0}
  # The puff on half of the trials.
  - {us.probability: 0.5}
  # Mixed intervals, and single ones. Training goes on, with a probe on every fifth trial.
  - {isi.1: 200, isi.2: 700, <<: &probed {protocol.test.trials: 300, protocol.test.us.probe_every: 5, measure.late_trials: 150}}
  - {isi.1: 100, isi.2: 100, <<: *probed}
  - {isi.1: 200, isi.2: 200, <<: *probed}
  - {isi.1: 300, isi.2: 300, <<: *probed}
  - {isi.1: 400, isi.2: 400, <<: *probed}
  - {isi.1: 500, isi.2: 500, <<: *probed}
  - {isi.1: 600, isi.2: 600, <<: *probed}
  - {isi.1: 700, isi.2: 700, <<: *probed}
  - {isi.1: 800, isi.2: 800, <<: *probed}
