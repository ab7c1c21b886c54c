# yaml-language-server: $schema=sweep.schema.json
# The members of the ensemble study. Every one has the paper's granule rates, and they differ in how many
# clusters match the puff. Nothing about timing is a target. The ranges are from trial fits with another seed.
preset: steady  # its olive, which untrained hears only the puff, serves every member
seed: 40
parameters:
  p_c: 0.029
fit:
  members: 24
  stages:
    - name: granular
      parameters: {trials: 1}
      realizations: 3
      vary:
        go_gr.weight: {from: 3, to: 200, scale: log}
        gr_go.weight: {from: 3.0e-6, to: 3.0e-5, scale: log}
        gr_go.probability: {from: 0.03, to: 0.07, scale: log}
        mf_gr.weight: {from: 6, to: 14, scale: log}
        mf_gr.nmda.g_max: {from: 0.01, to: 0.045, scale: log}
        cs.background_rate: {from: 0.7, to: 1.4, scale: log}
      targets:
        - {measure: gr_rate_trial, value: 32.5, within: 2.4}
        - {measure: gr_rate_break, value: 3.4, within: 0.5}
        - {measure: gr_ripple, at_most: 0.06, within: 0.02}
        - {measure: well_matched, value: {from: 0.2, to: 0.8}, within: 0.05}
      evaluations: 216
      check_realizations: 8
    - name: readout
      required: false  # dropping the poor learners would decide the answer
      parameters: {draft.trials: 24}
      realizations: 4
      vary:
        gr_pc.weight: {from: 0.0028, to: 0.0045, scale: log}
        gr_bc.weight: {from: 0.002, to: 0.003, scale: log}
        pc_cn.weight: {from: 0.025, to: 0.15, scale: log}
        mf_cn.fibres: {from: 120, to: 450, scale: log}
        cn_io.weight: {from: 4, to: 60, scale: log}
        plasticity.ltd_rate: {from: 0.0005, to: 0.0025, scale: log}
        plasticity.ltp_rate: {from: 1.5e-6, to: 2.0e-5, scale: log}
      targets:  # the paper's figures, within 15%
        - {measure: first_pc_rate, value: 92.5, within: 13.9}
        - {measure: late_pc_rate, value: 19.9, within: 3}
        - {measure: late_pf_weight, value: 0.367, within: 0.055}
        - {measure: response_trial, value: 141, within: 21}
        - {measure: strength, value: 32.4, within: 4.9}
      evaluations: 198
      check_realizations: 2
