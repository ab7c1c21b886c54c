# yaml-language-server: $schema=sweep.schema.json
# The search that made the preset mouse, which has its answer digit for digit.
# The mice's figures are means of the data of Kim, Ohmae and Medina (2020), doi 10.1038/s41593-020-00732-1.
# The fixed values and the ranges are from trial runs and three other searches at p_c = 0.029. We chose them so that the
# response also follows the puff, has two peaks after mixed intervals, and lasts if the olive's inhibition is blocked.
preset: steady
seed: 1
realizations: 32
parameters:
  draft.trials: 24
  isi: 200
  plasticity.rule: additive
  plasticity.window_width: 83
  plasticity.window_peak: 95
  gr_pc.weight: 0.00403
  gr_bc.weight: 0.00281
  bc_pc.weight: 7
  pc_cn.weight: 0.0414
  us_io.weight: 0.654
  # Fewer and stronger fibres fit the learning curve better, but blur the response's timing.
  mf_cn.fibres: 6
  mf_cn.weight: 0.09
  # The starts of the last stage, which the first two use as they are.
  eyelid.gain: 0.0095
  us.rate: 44
  plasticity.ltd_rate: 4.4e-4
  cn.i_ext: 2150
  cn_io.weight: 2
  cn_io.gaba.tau: 40
derived:
  # The balance: the olive's resting rate of 1.8 Hz, times the 0.0299 s under the window's positive part.
  plasticity.ltp_rate: plasticity.ltd_rate * 1.8 * 0.0299
protocol:
  - {name: session, repeat: 10, trials: 100}
  - {name: extinction, trials: 300, us.rate: 0}
fit:
  check_realizations: 4
  stages:
    - name: olive  # the balance needs a precise rate, and so many trials, but a tiny network will do
      parameters: {protocol.session10.trials: 3000, ring.clusters: 300, ring.cluster_size: 1, cn_io.weight: 0}
      realizations: 16
      vary:
        us.background_rate: {from: 1.4, to: 1.8, start: 1.58}
      targets:
        - {measure: io_rate_break, value: 1.8, within: 0.05}
      evaluations: 8
    - name: purkinje
      realizations: 2
      vary:
        pc.i_ext: {from: 350, to: 550, start: 445}
      targets:
        - {measure: pc_rate_break, value: 100, within: 5}
      evaluations: 8
    - name: learning
      vary:
        eyelid.gain: {from: 0.008, to: 0.0099, scale: log}  # so that one spike of the nucleus is no CR
        us.rate: {from: 36, to: 54, scale: log}
        plasticity.ltd_rate: {from: 3.5e-4, to: 5.5e-4, scale: log}
        cn.i_ext: {from: 1950, to: 2370, scale: log}
        cn_io.weight: {from: 1.2, to: 3.3, scale: log}
      targets:
        - {measure: cr_share, phase: session1, value: 0.01, within: 0.1}
        - {measure: cr_share, phase: session2, value: 0.26, within: 0.1}
        - {measure: cr_share, phase: session3, value: 0.51, within: 0.1}
        - {measure: cr_share, phase: session4, value: 0.65, within: 0.1}
        - {measure: cr_share, phase: session5, value: 0.82, within: 0.1}
        - {measure: cr_share, phase: session6, value: 0.86, within: 0.1}
        - {measure: cr_share, phase: session7, value: 0.91, within: 0.1}
        - {measure: cr_share, phase: session8, value: 0.93, within: 0.1}
        - {measure: cr_share, phase: session9, value: 0.97, within: 0.1}
        - {measure: cr_share, phase: session10, value: 0.97, within: 0.1}
        - {measure: cr_amplitude, phase: session10, value: 0.44, within: 0.06}
        # A quarter of that, to leave room for unseen realizations.
        - {measure: cr_amplitude, phase: extinction, at_most: 0.11, within: 0.02}
      evaluations: 88
