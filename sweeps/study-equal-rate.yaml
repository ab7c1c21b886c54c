# yaml-language-server: $schema=sweep.schema.json
# A control for study-timed.yaml: the granule cells fire at the same rate at every p_c.
# The weights are the answers of fit-equal-rate.yaml. The comments have the rates that they give in Hz, on
# realizations that the search never saw.
preset: timed
seed: 10
realizations: 16
points:
  - {p_c: 0.003, mf_gr.weight: 3.171}    # 32.5
  - {p_c: 0.0045, mf_gr.weight: 3.21}    # 32.5
  - {p_c: 0.0065, mf_gr.weight: 3.282}   # 32.1
  - {p_c: 0.01, mf_gr.weight: 3.426}     # 32.1
  - {p_c: 0.014, mf_gr.weight: 3.562}    # 32.2
  - {p_c: 0.02, mf_gr.weight: 3.775}     # 32.3
  - {p_c: 0.029, mf_gr.weight: 8}        # the preset's own
  - {p_c: 0.045, mf_gr.weight: 11.22}    # 32.6
  - {p_c: 0.065, mf_gr.weight: 15.52}    # 32.4
  - {p_c: 0.1, mf_gr.weight: 34.93}      # 32.0
  - {p_c: 0.14, mf_gr.weight: 114}       # 32.6
  - {p_c: 0.2, mf_gr.weight: 224.6}      # 32.0
  - {p_c: 0.3, mf_gr.weight: 372.4}      # 32.4
