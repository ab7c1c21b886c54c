"""The numbers and the figure of docs/experiments.md are those of the stored results."""

from statistics import fmean

import pytest
import yaml

import stored
from animal_results import INTERVALS, MICE_EYELID, mice, read_results
from animal_verdicts import COMPARISONS, PREDICTED, curve_error, table, two_peaks
from blinksweep.figures.style import Style
from draw_experiments import draw
from harness import ROOT, preset_values
from manual import table_row, unstated
from manual_tables import with_interval
from result_files import STUDIES
from stored import column

PAGE = "experiments.md"
PRESETS = read_results(STUDIES / "experiments")


def rows(name, where=None):
    return stored.rows(f"experiments/experiment-{name}", where)


def test_the_table_and_the_count_of_predictions():
    assert f"\n{table(PRESETS)}\n\n" in (ROOT / "docs" / PAGE).read_text()
    predictions = [each for each in COMPARISONS if each.mouse == each.steady == PREDICTED]
    held = {preset: sum(each.find(results).agrees for each in predictions)
            for preset, results in PRESETS.items()}
    assert not unstated(PAGE, f"{len(predictions)} real predictions, only {held['mouse']} hold",
                        f"meets {held['steady']} of those same {len(predictions)}")
    assert not unstated("../README.md", f"{held['mouse']} of its {len(predictions)} predictions")


def test_mouse_meets_all_that_it_was_made_for():
    assert not [each.name for each in COMPARISONS
                if each.mouse != PREDICTED and not each.find(PRESETS["mouse"]).agrees]


def test_an_error_is_a_root_mean_square():
    animals = [{"cr_probability": 0.5}] * 2
    assert curve_error([{"cr_share": 0.4}, {"cr_share": 0.6}], animals) == ("0.100", True)
    assert curve_error([{"cr_share": 0.5}, {"cr_share": 0.7}], animals) == ("0.141", False)


@pytest.mark.parametrize("closures, finding", [
    ((0.1, 0.8, 0.3, 0.2, 0.4, 0.1), ("200 and 700 ms; 50%", True)),
    ((0.1, 0.8, 0.6, 0.5, 0.4, 0.1), ("one peak, at 200 ms", False)),
    ((0.1, 0.2, 0.3, 0.5, 0.8, 0.1), ("one peak, at 700 ms", False))])
def test_two_peaks_need_a_trough(closures, finding):
    assert two_peaks(dict(zip((100, 200, 400, 500, 700, 900), closures))) == finding


def test_the_peaks_on_probes():
    shown = INTERVALS[1:]
    assert not unstated(PAGE, table_row("The puff (ms)", *map(str, shown)), *(
        table_row(f"the peak on probes, `{preset}`",
                  *(f"{results.test(str(isi))['probe_peak_time']:g}" for isi in shown))
        for preset, results in PRESETS.items()))


def test_the_blink_of_mouse_before_and_after_extinction():
    mouse = PRESETS["mouse"]
    before, after = mouse.trained("tone alone"), mouse.test("tone alone")
    assert after["cr_amplitude_high"] > before["cr_amplitude"] / 3
    assert not unstated(
        PAGE, f"from {before['cr_amplitude']:.2f} to {with_interval(after, 'cr_amplitude')}",
        f"And {after['late_cr_share']:.2f} of its last",
        f"is {MICE_EYELID[150]} closed, that of `mouse` "
        f"{mouse.eyelid('tone alone', 'session10')[150]:.2f}")


def test_the_second_group_of_mice():
    shares = column(mice("extinction"), "cr_probability")
    steady, mouse = (PRESETS[preset].relearning[9] for preset in ("steady", "mouse"))
    assert mouse["phase"] == "alone4"
    assert not unstated(
        PAGE, f"is {shares[9]:.2f} in the mice, {steady['cr_share']:.2f} under `steady`, and "
        f"{mouse['cr_share']:.2f} under `mouse`",
        f"For the mice, that is {fmean(shares[-4:]):.2f} against {fmean(shares[:4]):.2f}",
        f"There are {mouse['realizations']:g} networks",
        f"and {PRESETS['mouse'].trained('paired')['realizations']:g} for the rest")


def test_the_figure_has_both_presets_and_the_mice():
    with Style().applied():
        acquisition, relearning, *_ = draw(PRESETS).panels
    for axes, experiment, sessions in (
            (acquisition, "acquisition", [each.sessions("paired") for each in PRESETS.values()]),
            (relearning, "extinction", [each.relearning for each in PRESETS.values()])):
        assert [list(line.get_ydata()) for line in axes.lines[:3]] == [
            *(column(each, "cr_share") for each in sessions),
            column(mice(experiment), "cr_probability")]


def test_mouse_is_the_answer_of_its_fit():
    (answer,) = stored.rows("mouse/fit-mouse")
    file = yaml.safe_load((ROOT / "sweeps/fit-mouse.yaml").read_text())
    mouse, steady = map(preset_values, ("mouse", "steady"))
    fitted = {name: value for name, value in {**file["parameters"], **answer}.items()
              if "." in name and name != "draft.trials"}
    balance = answer["plasticity.ltd_rate"] * 1.8 * 0.0299
    assert mouse == {**steady, **fitted, "plasticity.ltp_rate": balance}

    targets = [target for stage in file["fit"]["stages"] for target in stage["targets"]]
    assert [target["value"] for target in targets if target["measure"] == "cr_share"] == column(
        mice("acquisition"), "cr_probability")
    assert not unstated(PAGE, "`{}`, `{}` and `{}` at an edge".format(*answer["at_edge"].split()),
                        f"missed {len(answer['missed'].split())} of its {len(targets)} targets")


@pytest.mark.parametrize("nucleus", ["fixed", "plastic"])
def test_savings_and_the_lesion_with_a_nucleus_that_learns(nucleus):
    def phases(name):
        return [row for row in rows(name) if bool(row["mf_cn.ltp_rate"]) == (nucleus == "plastic")]

    first, _, again = phases("savings")
    before, _, after = phases("lesion")
    assert again["trials_to_criterion_high"] < first["trials_to_criterion_low"]
    assert not unstated(PAGE, table_row(
        f"{nucleus} nucleus",
        *(with_interval(row, "trials_to_criterion", 0) for row in (first, again)),
        *(with_interval(row, "late_cn_rate", 0) for row in (before, after))))


def test_the_nucleus_has_the_rates_that_its_sweep_files_rule_picks():
    tried = rows("nucleus-rates")
    shares = {}
    for first, extinction, again in zip(tried[::3], tried[1::3], tried[2::3]):
        rates = first["mf_cn.ltp_rate"], first["mf_cn.ltd_rate"]
        if (all(rates) and extinction["late_response_share"] <= 0.1
                and again["trials_to_criterion"] and abs(again["response_centre"] - 500) <= 75):
            shares[rates] = again["trials_to_criterion"] / first["trials_to_criterion"]
    ltp, ltd = min(shares, key=shares.get)
    assert ltp == max(column(tried, "mf_cn.ltp_rate"))
    for name in ("savings", "lesion"):
        assert rows(name, {"mf_cn.ltp_rate": ltp, "mf_cn.ltd_rate": ltd})
    assert not unstated(PAGE, f"tried {len(tried) // 3} pairs",
                        f"`mf_cn.ltp_rate` {ltp} and `mf_cn.ltd_rate` {ltd}")
