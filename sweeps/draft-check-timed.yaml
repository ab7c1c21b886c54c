# yaml-language-server: $schema=sweep.schema.json
# Drafts beside exact runs of the same networks, for docs/drafts.md. The values of p_c are the one at which
# timed was fitted, and the ends of the range in which it learns. The last, where the response is weak,
# also has larger drafts.
preset: timed
seed: 30
realizations: 32
points:
  - {p_c: 0.003, extinction_trials: 0, draft.trials: 0}
  - {p_c: 0.003, extinction_trials: 0, draft.trials: 12}
  - {p_c: 0.003, extinction_trials: 0, draft.trials: 24}
  - {p_c: 0.029, extinction_trials: 100, draft.trials: 0}
  - {p_c: 0.029, extinction_trials: 100, draft.trials: 12}
  - {p_c: 0.029, extinction_trials: 100, draft.trials: 24}
  - {p_c: 0.045, extinction_trials: 0, draft.trials: 0}
  - {p_c: 0.045, extinction_trials: 0, draft.trials: 12}
  - {p_c: 0.045, extinction_trials: 0, draft.trials: 24}
  - {p_c: 0.045, extinction_trials: 0, draft.trials: 48}
  - {p_c: 0.045, extinction_trials: 0, draft.trials: 300}
