# yaml-language-server: $schema=sweep.schema.json
# The second experiment of studies/mice.csv: six paired sessions, ten of the tone alone, and four paired again.
#
# The plan, fixed before any run. No preset was fitted to these mice. We had seen cr_share in drafts of candidates
# for mouse, over 300 trials of the tone alone after ten sessions. The model agrees with the mice if:
#   course of extinction  cr_share is within 0.12 of theirs, as a root mean square over those ten sessions
#   course of relearning  the same over the last four
#   savings               the mean cr_share of the last four sessions is above that of the first four
preset: mouse
seed: 14
realizations: 8
parameters:
  isi: 200
protocol:
  - {name: paired, repeat: 6, trials: 100}
  - {name: alone, repeat: 10, trials: 100, us.rate: 0}
  - {name: again, repeat: 4, trials: 100}
