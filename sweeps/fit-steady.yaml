# yaml-language-server: $schema=sweep.schema.json
# The search that made the preset steady, which has its answer digit for digit.
# The ranges and starts are from trial runs at p_c = 0.029.
preset: published
seed: 1
parameters:
  p_c: 0.029
  gr_go.wiring: cluster
  us.rate: 100
fit:
  stages:
    - name: granular  # the paper's rates, flat through the tone, with a code of time
      parameters: {trials: 2}
      realizations: 4
      vary:
        gr_go.probability: {from: 0.04, to: 0.0625, scale: log, start: 0.05}
        gr_go.weight: {from: 3.5e-6, to: 7.7e-6, scale: log, start: 5.2e-6}
        go_gr.weight: {from: 50, to: 120, scale: log, start: 77}
        cs.background_rate: {from: 0.7, to: 1.2, scale: log, start: 0.88}
        mf_gr.nmda.g_max: {from: 0.027, to: 0.045, scale: log, start: 0.037}
      targets:
        - {measure: gr_rate_trial, value: 32.5, within: 2.4}
        - {measure: gr_rate_break, value: 3.4, within: 0.25}
        - {measure: activation_trial, value: 0.161, within: 0.016}
        - {measure: gr_ripple, at_most: 0.055, within: 0.015}
        - {measure: time_contrast, at_least: 0.24, within: 0.03}
      evaluations: 80
    - name: olive  # an untrained olive hears only the puff, so a tiny network will do
      parameters: {trials: 1, ring.clusters: 300, ring.cluster_size: 1, cn_io.weight: 0}
      realizations: 800
      check_realizations: 400
      vary:
        us_io.weight: {from: 0.4, to: 0.45}
      targets:
        - {measure: first_io_rate, value: 1.5, within: 0.22}
      evaluations: 8
    - name: readout  # the paper's course of learning, and a response that follows the puff
      parameters: {draft.trials: 24}
      realizations: 12
      vary:
        gr_pc.weight: {from: 0.0033, to: 0.0037, scale: log, start: 0.0035}
        gr_bc.weight: {from: 0.0023, to: 0.0026, scale: log, start: 0.00243}
        pc_cn.weight: {from: 0.07, to: 0.14, scale: log, start: 0.1}
        mf_cn.fibres: {from: 140, to: 260, scale: log, start: 190}
        cn_io.weight: {from: 6, to: 40, scale: log, start: 14}
        plasticity.ltd_rate: {from: 0.0009, to: 0.0015, scale: log, start: 0.00115}
        plasticity.ltp_rate: {from: 2.5e-6, to: 8.0e-6, scale: log, start: 4.5e-6}
      targets:  # the paper's figures within a tenth, to leave room for unseen realizations
        - {measure: first_pc_rate, value: 92.5, within: 9.3}
        - {measure: late_pc_rate, value: 19.9, within: 2}
        - {measure: late_pf_weight, value: 0.367, within: 0.037}
        - {measure: response_trial, value: 141, within: 14}
        - {measure: strength, value: 32.4, within: 3.2}
        - {measure: late_io_rate, at_most: 0.12, within: 0.08}
        - {measure: naive_efficiency, value: 0, within: 0.1}
        - {measure: peak_time, phase: acquisition, value: 500, within: 75}
        - {measure: peak_time, phase: acquisition, at: {isi: 900}, value: 900, within: 75}
        - {measure: residual_response, at: {extinction_trials: 300}, at_most: 0.05, within: 0.05}
      evaluations: 108
      check_realizations: 4
