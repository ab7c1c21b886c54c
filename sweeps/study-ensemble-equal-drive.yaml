# yaml-language-server: $schema=sweep.schema.json
# Some members, with the same input to their Purkinje cells at every p_c. studies/ensemble/run writes this file.
preset: steady
seed: 50
realizations: 8
parameters:
  draft.trials: 24
members:
  - {go_gr.weight: 65.403, gr_go.weight: 4.02778e-06, gr_go.probability: 0.07, mf_gr.weight: 6.88326, mf_gr.nmda.g_max: 0.0425884, cs.background_rate: 0.853661, pc_cn.weight: 0.0750802, mf_cn.fibres: 207, cn_io.weight: 9.10594, plasticity.ltd_rate: 0.000763233, plasticity.ltp_rate: 2.82093e-06}  # the fit's member 0
  - {go_gr.weight: 58.6002, gr_go.weight: 3.98264e-06, gr_go.probability: 0.07, mf_gr.weight: 11.1873, mf_gr.nmda.g_max: 0.0217922, cs.background_rate: 0.877462, pc_cn.weight: 0.144392, mf_cn.fibres: 214, cn_io.weight: 26.7653, plasticity.ltd_rate: 0.00106432, plasticity.ltp_rate: 6.04762e-06}  # the fit's member 3
  - {go_gr.weight: 44.8598, gr_go.weight: 6.71312e-06, gr_go.probability: 0.042269, mf_gr.weight: 11.5975, mf_gr.nmda.g_max: 0.019953, cs.background_rate: 0.932518, pc_cn.weight: 0.15, mf_cn.fibres: 364, cn_io.weight: 11.4657, plasticity.ltd_rate: 0.000981702, plasticity.ltp_rate: 9.41876e-06}  # the fit's member 6
  - {go_gr.weight: 19.6862, gr_go.weight: 7.51768e-06, gr_go.probability: 0.0687558, mf_gr.weight: 9.10801, mf_gr.nmda.g_max: 0.0355086, cs.background_rate: 0.87418, pc_cn.weight: 0.0545698, mf_cn.fibres: 388, cn_io.weight: 20.2496, plasticity.ltd_rate: 0.00129987, plasticity.ltp_rate: 1.08131e-05}  # the fit's member 11
  - {go_gr.weight: 26.5617, gr_go.weight: 7.64641e-06, gr_go.probability: 0.0404877, mf_gr.weight: 14, mf_gr.nmda.g_max: 0.0101219, cs.background_rate: 0.924729, pc_cn.weight: 0.025, mf_cn.fibres: 229, cn_io.weight: 22.1591, plasticity.ltd_rate: 0.0013679, plasticity.ltp_rate: 2.81539e-06}  # the fit's member 13
  - {go_gr.weight: 13.4754, gr_go.weight: 9.74141e-06, gr_go.probability: 0.0524793, mf_gr.weight: 8.62181, mf_gr.nmda.g_max: 0.0302672, cs.background_rate: 0.941224, pc_cn.weight: 0.025, mf_cn.fibres: 299, cn_io.weight: 8.30836, plasticity.ltd_rate: 0.00113518, plasticity.ltp_rate: 9.00834e-06}  # the fit's member 16
  - {go_gr.weight: 17.6289, gr_go.weight: 6.67352e-06, gr_go.probability: 0.0496073, mf_gr.weight: 12.8132, mf_gr.nmda.g_max: 0.01, cs.background_rate: 0.910746, pc_cn.weight: 0.0370295, mf_cn.fibres: 450, cn_io.weight: 13.304, plasticity.ltd_rate: 0.00203384, plasticity.ltp_rate: 2.0e-05}  # the fit's member 19
  - {go_gr.weight: 7.395, gr_go.weight: 3.0e-05, gr_go.probability: 0.0397036, mf_gr.weight: 14, mf_gr.nmda.g_max: 0.0194082, cs.background_rate: 0.807147, pc_cn.weight: 0.0284751, mf_cn.fibres: 296, cn_io.weight: 46.9722, plasticity.ltd_rate: 0.00184189, plasticity.ltp_rate: 2.76429e-06}  # the fit's member 23
points:
  - {member: 0, p_c: 0.003, gr_pc.weight: 0.000754329, gr_bc.weight: 0.000527075}
  - {member: 0, p_c: 0.0053, gr_pc.weight: 0.00105778, gr_bc.weight: 0.000739107}
  - {member: 0, p_c: 0.0094, gr_pc.weight: 0.00155566, gr_bc.weight: 0.00108699}
  - {member: 0, p_c: 0.017, gr_pc.weight: 0.0023782, gr_bc.weight: 0.00166173}
  - {member: 0, p_c: 0.029, gr_pc.weight: 0.00330986, gr_bc.weight: 0.00231271}
  - {member: 0, p_c: 0.053, gr_pc.weight: 0.00438666, gr_bc.weight: 0.0030651}
  - {member: 0, p_c: 0.094, gr_pc.weight: 0.00553282, gr_bc.weight: 0.00386597}
  - {member: 0, p_c: 0.17, gr_pc.weight: 0.0061992, gr_bc.weight: 0.00433159}
  - {member: 0, p_c: 0.3, gr_pc.weight: 0.00681019, gr_bc.weight: 0.00475851}
  - {member: 1, p_c: 0.003, gr_pc.weight: 0.000900077, gr_bc.weight: 0.000647191}
  - {member: 1, p_c: 0.0053, gr_pc.weight: 0.00122888, gr_bc.weight: 0.00088361}
  - {member: 1, p_c: 0.0094, gr_pc.weight: 0.00173853, gr_bc.weight: 0.00125008}
  - {member: 1, p_c: 0.017, gr_pc.weight: 0.00252598, gr_bc.weight: 0.00181628}
  - {member: 1, p_c: 0.029, gr_pc.weight: 0.00333677, gr_bc.weight: 0.00239927}
  - {member: 1, p_c: 0.053, gr_pc.weight: 0.00429303, gr_bc.weight: 0.00308686}
  - {member: 1, p_c: 0.094, gr_pc.weight: 0.0052281, gr_bc.weight: 0.00375921}
  - {member: 1, p_c: 0.17, gr_pc.weight: 0.00586787, gr_bc.weight: 0.00421923}
  - {member: 1, p_c: 0.3, gr_pc.weight: 0.00637419, gr_bc.weight: 0.0045833}
  - {member: 2, p_c: 0.003, gr_pc.weight: 0.000793199, gr_bc.weight: 0.00055884}
  - {member: 2, p_c: 0.0053, gr_pc.weight: 0.00105528, gr_bc.weight: 0.00074349}
  - {member: 2, p_c: 0.0094, gr_pc.weight: 0.00144883, gr_bc.weight: 0.00102076}
  - {member: 2, p_c: 0.017, gr_pc.weight: 0.00213692, gr_bc.weight: 0.00150555}
  - {member: 2, p_c: 0.029, gr_pc.weight: 0.00296869, gr_bc.weight: 0.00209156}
  - {member: 2, p_c: 0.053, gr_pc.weight: 0.00417568, gr_bc.weight: 0.00294193}
  - {member: 2, p_c: 0.094, gr_pc.weight: 0.00531493, gr_bc.weight: 0.00374458}
  - {member: 2, p_c: 0.17, gr_pc.weight: 0.00650573, gr_bc.weight: 0.00458355}
  - {member: 2, p_c: 0.3, gr_pc.weight: 0.00717601, gr_bc.weight: 0.00505579}
  - {member: 3, p_c: 0.003, gr_pc.weight: 0.00054175, gr_bc.weight: 0.0003787}
  - {member: 3, p_c: 0.0053, gr_pc.weight: 0.000777452, gr_bc.weight: 0.000543463}
  - {member: 3, p_c: 0.0094, gr_pc.weight: 0.00122122, gr_bc.weight: 0.000853668}
  - {member: 3, p_c: 0.017, gr_pc.weight: 0.00199967, gr_bc.weight: 0.00139783}
  - {member: 3, p_c: 0.029, gr_pc.weight: 0.00300047, gr_bc.weight: 0.00209742}
  - {member: 3, p_c: 0.053, gr_pc.weight: 0.00452096, gr_bc.weight: 0.00316029}
  - {member: 3, p_c: 0.094, gr_pc.weight: 0.00606036, gr_bc.weight: 0.00423638}
  - {member: 3, p_c: 0.17, gr_pc.weight: 0.00766981, gr_bc.weight: 0.00536143}
  - {member: 3, p_c: 0.3, gr_pc.weight: 0.00905426, gr_bc.weight: 0.00632921}
  - {member: 4, p_c: 0.003, gr_pc.weight: 0.00110249, gr_bc.weight: 0.00077016}
  - {member: 4, p_c: 0.0053, gr_pc.weight: 0.00138321, gr_bc.weight: 0.000966262}
  - {member: 4, p_c: 0.0094, gr_pc.weight: 0.00179746, gr_bc.weight: 0.00125564}
  - {member: 4, p_c: 0.017, gr_pc.weight: 0.00243407, gr_bc.weight: 0.00170036}
  - {member: 4, p_c: 0.029, gr_pc.weight: 0.00314193, gr_bc.weight: 0.00219484}
  - {member: 4, p_c: 0.053, gr_pc.weight: 0.00413277, gr_bc.weight: 0.00288701}
  - {member: 4, p_c: 0.094, gr_pc.weight: 0.00508756, gr_bc.weight: 0.00355399}
  - {member: 4, p_c: 0.17, gr_pc.weight: 0.0062563, gr_bc.weight: 0.00437043}
  - {member: 4, p_c: 0.3, gr_pc.weight: 0.00705793, gr_bc.weight: 0.00493042}
  - {member: 5, p_c: 0.003, gr_pc.weight: 0.000642566, gr_bc.weight: 0.000472855}
  - {member: 5, p_c: 0.0053, gr_pc.weight: 0.000872955, gr_bc.weight: 0.000642396}
  - {member: 5, p_c: 0.0094, gr_pc.weight: 0.00128084, gr_bc.weight: 0.00094255}
  - {member: 5, p_c: 0.017, gr_pc.weight: 0.00197671, gr_bc.weight: 0.00145463}
  - {member: 5, p_c: 0.029, gr_pc.weight: 0.00287338, gr_bc.weight: 0.00211448}
  - {member: 5, p_c: 0.053, gr_pc.weight: 0.00416911, gr_bc.weight: 0.00306799}
  - {member: 5, p_c: 0.094, gr_pc.weight: 0.00556785, gr_bc.weight: 0.0040973}
  - {member: 5, p_c: 0.17, gr_pc.weight: 0.0070424, gr_bc.weight: 0.0051824}
  - {member: 5, p_c: 0.3, gr_pc.weight: 0.00842687, gr_bc.weight: 0.00620122}
  - {member: 6, p_c: 0.003, gr_pc.weight: 0.00124227, gr_bc.weight: 0.000825134}
  - {member: 6, p_c: 0.0053, gr_pc.weight: 0.00152638, gr_bc.weight: 0.00101384}
  - {member: 6, p_c: 0.0094, gr_pc.weight: 0.00194322, gr_bc.weight: 0.00129071}
  - {member: 6, p_c: 0.017, gr_pc.weight: 0.00255198, gr_bc.weight: 0.00169506}
  - {member: 6, p_c: 0.029, gr_pc.weight: 0.00319828, gr_bc.weight: 0.00212434}
  - {member: 6, p_c: 0.053, gr_pc.weight: 0.00406394, gr_bc.weight: 0.00269932}
  - {member: 6, p_c: 0.094, gr_pc.weight: 0.00485189, gr_bc.weight: 0.00322269}
  - {member: 6, p_c: 0.17, gr_pc.weight: 0.00580849, gr_bc.weight: 0.00385807}
  - {member: 6, p_c: 0.3, gr_pc.weight: 0.00661382, gr_bc.weight: 0.00439299}
  - {member: 7, p_c: 0.003, gr_pc.weight: 0.000665714, gr_bc.weight: 0.000449417}
  - {member: 7, p_c: 0.0053, gr_pc.weight: 0.00089529, gr_bc.weight: 0.000604402}
  - {member: 7, p_c: 0.0094, gr_pc.weight: 0.00133587, gr_bc.weight: 0.000901832}
  - {member: 7, p_c: 0.017, gr_pc.weight: 0.00221981, gr_bc.weight: 0.00149858}
  - {member: 7, p_c: 0.029, gr_pc.weight: 0.00364563, gr_bc.weight: 0.00246113}
  - {member: 7, p_c: 0.053, gr_pc.weight: 0.00647441, gr_bc.weight: 0.00437081}
  - {member: 7, p_c: 0.094, gr_pc.weight: 0.010244, gr_bc.weight: 0.00691561}
  - {member: 7, p_c: 0.17, gr_pc.weight: 0.0152703, gr_bc.weight: 0.0103088}
  - {member: 7, p_c: 0.3, gr_pc.weight: 0.0207577, gr_bc.weight: 0.0140133}
