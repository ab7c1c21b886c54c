# yaml-language-server: $schema=sweep.schema.json
# A first look: the full network along p_c, as a draft, which is about ten times as quick as an exact run.
# docs/drafts.md says how close drafts come. study-ensemble.yaml is the real study.
preset: steady      # docs/model.md says how the presets differ, and why
seed: 1
realizations: 10
parameters:         # changes to the preset; `blinksweep params` lists the names
  draft.trials: 24  # 0 for an exact run
axes:               # every combination of the axes is a point
  p_c: [0.003, 0.0053, 0.0094, 0.017, 0.029, 0.053, 0.094, 0.17, 0.3]
