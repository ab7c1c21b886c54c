# yaml-language-server: $schema=sweep.schema.json
# Trace conditioning: the tone ends before the puff. The control is experiment-training.yaml, which has the same
# intervals and a long tone.
#
# The plan, fixed before any run. Without a forebrain, most animals learn across a gap of 150 ms, and few across
# 350. The model agrees if late_cr_share is over a half at the first of those, and under a half at the second.
preset: mouse
seed: 14
realizations: 8
parameters:
  cs.duration: 250
protocol:
  - {name: session, repeat: 10, trials: 100}
axes:
  isi: [200, 300, 400, 600]  # no gap, and gaps of 50, 150 and 350 ms
