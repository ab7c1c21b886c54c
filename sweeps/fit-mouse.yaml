# yaml-language-server: $schema=sweep.schema.json
# The search that made the preset mouse, which has its answer digit for digit.
# The mice's figures are means of the data of Kim, Ohmae and Medina (2020), doi 10.1038/s41593-020-00732-1.
# The fixed values and the ranges are from trial runs and a wider search at p_c = 0.029. In those we also looked at the
# response's timing, at mixed intervals, and at extinction with the olive's inhibition blocked.
preset: steady
seed: 1
realizations: 16
parameters:
  draft.trials: 24
  isi: 200
  plasticity.rule: additive
  plasticity.window_width: 83
  gr_pc.weight: 0.00403
  gr_bc.weight: 0.00281
  bc_pc.weight: 7
  mf_cn.fibres: 4
  us_io.weight: 0.654
  # The starts of the last stage, which the first two use as they are.
  eyelid.gain: 0.0108
  us.rate: 59
  plasticity.ltd_rate: 3.0e-4
  pc_cn.weight: 0.04
  mf_cn.weight: 0.165
  cn.i_ext: 1850
  cn_io.weight: 2.8
  cn_io.gaba.tau: 40
derived:
  # The balance: the olive's resting rate of 1.8 Hz, times the 0.0299 s under the window's positive part.
  # In trial runs the response grew when the olive's inhibition was blocked, and a twentieth more LTP held it level.
  plasticity.ltp_rate: plasticity.ltd_rate * 1.8 * 0.0299 * 1.05
protocol:
  - {name: session, repeat: 10, trials: 100}
  - {name: extinction, trials: 300, us.rate: 0}
fit:
  check_realizations: 4
  stages:
    - name: olive
      vary:
        us.background_rate: {from: 1, to: 2.5, start: 1.6}
      targets:
        - {measure: io_rate_break, value: 1.8, within: 0.1}
      evaluations: 8
    - name: purkinje
      vary:
        pc.i_ext: {from: 350, to: 550, start: 445}
      targets:
        - {measure: pc_rate_break, value: 100, within: 5}
      evaluations: 8
    - name: learning
      vary:
        eyelid.gain: {from: 0.009, to: 0.013, scale: log}
        us.rate: {from: 50, to: 70, scale: log}
        plasticity.ltd_rate: {from: 2.5e-4, to: 3.6e-4, scale: log}
        pc_cn.weight: {from: 0.035, to: 0.046, scale: log}
        mf_cn.weight: {from: 0.13, to: 0.21, scale: log}
        cn.i_ext: {from: 1600, to: 2140, scale: log}
        cn_io.weight: {from: 1.8, to: 4.4, scale: log}
        cn_io.gaba.tau: {from: 28, to: 57, scale: log}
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
      evaluations: 240
