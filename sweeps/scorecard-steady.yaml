# yaml-language-server: $schema=sweep.schema.json
# How well does the preset steady learn? The first point gives the paper's figures and extinction, the
# second is the control without a puff, and the rest give the timing. They share one granular layer.
# No fit saw this seed.
preset: steady
seed: 10
realizations: 16
points:
  - {isi: 500, extinction_trials: 300}
  - {isi: 500, us.probability: 0}
  - {isi: 200}
  - {isi: 250}
  - {isi: 300}
  - {isi: 350}
  - {isi: 400}
  - {isi: 450}
  - {isi: 550}
  - {isi: 600}
  - {isi: 650}
  - {isi: 700}
  - {isi: 750}
  - {isi: 800}
  - {isi: 850}
  - {isi: 900}
