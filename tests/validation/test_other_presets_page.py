"""The numbers in docs/other-presets.md are those of the stored results, and of the paper."""

import stored
from blinksweep_figures import paper
from manual import table, unstated
from scorecard import P_C, PAPER, UNTRAINED_OLIVE, meets
from stored import along_p_c, assert_states, column, r_with_efficiency, rounds_to, span

PAGE = "other-presets.md"
ALONG_P_C = {"V": "variety", "T_d\\*": "timing", "S\\* (Hz)": "strength",
             "L_e\\* (Hz)": "efficiency"}
AT_THE_OPTIMUM = {
    **ALONG_P_C, "granule rate at the onset (Hz)": "gr_rate_onset",
    "granule rate in the trial (Hz)": "gr_rate_trial",
    "granule rate in the break (Hz)": "gr_rate_break",
    "activation in the trial": "activation_trial", "activation in the break": "activation_break",
    "mean of M": "matching_mean", "standard deviation of M": "matching_sd",
    "well-matched share": "well_matched", "V_in": "input_variety",
    "Purkinje rate, first trial (Hz)": "first_pc_rate",
    "Purkinje rate, trained (Hz)": "late_pc_rate",
    "J/J₀ of the active fibres, trained": "late_pf_weight",
    "olive rate, first trial (Hz)": "first_io_rate", "olive rate, trained (Hz)": "late_io_rate",
    "L_p, trained": "learning_progress", "trial at which the response appears": "response_trial"}


def rows(name, where=None):
    return stored.rows(f"other-presets/{name}", where)


def test_the_table_along_p_c():
    lines = table(PAGE, "| | p_c | Paper")
    assert len(lines) == len(ALONG_P_C) * len(paper.VALUES)
    measure = None
    for label, p_c, papers, *ours in lines:
        measure = ALONG_P_C[label] if label else measure
        assert rounds_to(papers, paper.VALUES[float(p_c)][measure])
        for cell, preset in zip(ours, ("calibrated", "published")):
            assert_states(cell, *rows(f"study-{preset}", {"p_c": float(p_c)}), measure)


def test_the_correlations():
    lines = table(PAGE, "| Against L_e")
    assert len(lines) == 4 and rounds_to(lines[0][1], paper.R)
    for line, name in zip(lines, ("r", "spearman", "r_matching_sd", "r_time_contrast")):
        assert_states(line[2], *rows("study-calibrated-r"), name)


def test_the_table_at_the_papers_optimum():
    lines = table(PAGE, "| | Paper | `calibrated`, 100")
    assert sorted(line[0] for line in lines) == sorted(AT_THE_OPTIMUM)
    for label, papers, calibrated, published in lines:
        measure = AT_THE_OPTIMUM[label]
        if measure != "learning_progress":  # which the reports do not quote
            assert rounds_to(papers, paper.VALUES[P_C][measure])
        assert_states(calibrated, *rows("optimum"), measure)
        assert_states(published, *rows("study-published", {"p_c": P_C}), measure)


def test_the_prose():
    (optimum,), (published,) = rows("optimum"), rows("study-published", {"p_c": P_C})
    study = rows("study-calibrated")
    met = sum(meets(name, optimum[name]) for name in (*PAPER, UNTRAINED_OLIVE))
    untrained = [point["p_c"] for point in study if point["naive_efficiency"]]
    variety = along_p_c(study, "variety")
    assert not any(column(rows("study-published"), "efficiency"))
    assert not unstated(
        PAGE, f"meets only {met} of", f"run at {len(study)} values",
        f"middle p_c, from {span(sorted(variety, key=variety.get)[-2:], 'g')}",
        f"is {published['time_contrast']:.2f}. Under `calibrated` it is "
        f"{optimum['time_contrast']:.2f}",
        f"stays within {span(column(study, 'matching_sd'), '.2f')}",
        f"Up to p_c = {max(untrained)}, the nucleus also fires before",
        f"appears after {optimum['response_trial']:g} trials",
        f"give r = {r_with_efficiency(study[len(untrained):], 'variety'):.2f}")


def test_the_papers_future_work():
    centres, efficiencies = table(PAGE, "| `isi` (ms) | 250 | 375 | 500 | 625 | 750 |")
    for line, measure in ((centres, "response_centre"), (efficiencies, "efficiency")):
        for cell, isi in zip(line[1:], range(250, 751, 125)):
            assert_states(cell, *rows("interval", {"isi": isi}), measure)

    cells = [cell for line in table(PAGE, "| `gr_go.nmda.g_max`") for cell in line[1:]]
    nmda = rows("nmda")
    assert len(cells) == len(nmda) == 9
    for cell, point in zip(cells, nmda):
        assert_states(cell, point, "efficiency")
    assert sum(point["variety_low"] < 0 for point in nmda) == 4
    assert [point["p_c"] for point in rows("extinction") if point["naive_efficiency"]] == [0.003]
