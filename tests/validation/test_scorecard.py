"""What docs/replication.md says of the fitted presets is what their stored results hold."""

import json
import re

import pytest

from blinksweep.figures import paper
from harness import ROOT, blinksweep
from manual import table_row, unstated
from result_files import STUDIES, read
from scorecard import P_C, PAPER, UNTRAINED_OLIVE, meets
from verdicts import with_interval

PAGE = "replication.md"
FIGURE = re.compile(r"^\| `(\w+)`[^|]*\| (\d+\.?(\d*)) \| (\d+\.?(\d*) \[.*\]) \| (yes|no)", re.M)
TRAINED, *MOVED, UNPAIRED = read(STUDIES / "timed/scorecard.csv")
STEADY, _, STEADY_UNPAIRED, *STEADY_MOVED = read(STUDIES / "steady/scorecard-steady.csv")


@pytest.mark.parametrize("preset, trained, olive", [
    ("timed", TRAINED, "scorecard-olive"), ("steady", STEADY, "scorecard-steady-olive")])
def test_each_of_the_twelve_figures_and_whether_it_is_met(preset, trained, olive):
    (untrained,) = read(STUDIES / preset / f"{olive}.csv")
    section = (ROOT / "docs" / PAGE).read_text().split(f"## The preset {preset}")[1]
    section = section.split("\n## ")[0]
    rows = FIGURE.findall(section)
    assert sorted(row[0] for row in rows) == sorted([*PAPER, UNTRAINED_OLIVE])
    for name, papers, papers_decimals, stated, decimals, met in rows:
        point = trained if name in PAPER else untrained
        assert float(papers) == round(paper.VALUES[P_C][name], len(papers_decimals))
        assert stated == with_interval(point, name, len(decimals))
        assert (met == "yes") == meets(name, point[name])
    for phrase in (f"meets {sum(row[-1] == 'yes' for row in rows)} of {len(rows)} ",
                   f"on {trained['realizations']:g} realizations",
                   f"from the {untrained['realizations']:g} of"):
        assert phrase in " ".join(section.split())


def test_steady_is_the_answer_of_its_fit():
    (answer,) = read(STUDIES / "steady/fit-steady.csv")
    steady, published = ({name: entry["value"] for name, entry in json.loads(
        blinksweep("params", "--preset", preset, "--json").stdout).items()}
        for preset in ("steady", "published"))
    assert dict(steady.items() - published.items()) == {
        "gr_go.wiring": "cluster", "us.rate": 100,
        **{name: value for name, value in answer.items() if "." in name}}
    assert answer["at_edge"] == "cn_io.weight"


def test_steady_follows_the_puff_and_extinguishes():
    paired = sorted([STEADY, *STEADY_MOVED], key=lambda point: point["isi"])
    assert STEADY["naive_efficiency"] == STEADY_UNPAIRED["late_cn_rate"] == 0
    assert not unstated(
        PAGE, table_row("The puff (ms)", *(f"{point['isi']:g}" for point in paired)),
        table_row("the peak (ms)", *(f"{point['peak_time']:g}" for point in paired)),
        f"within {max(abs(point['peak_time'] - point['isi']) for point in paired):g} ms",
        f"`gr_ripple`, is {with_interval(STEADY, 'gr_ripple', 3)}",
        f"extinction, {STEADY['residual_response']:.0%} of its")


def test_the_response_at_each_time_of_the_puff():
    early, *_, late = paired = sorted([TRAINED, *MOVED], key=lambda point: point["isi"])
    share = (late["response_centre"] - early["response_centre"]) / (late["isi"] - early["isi"])
    assert not unstated(
        PAGE, table_row("The puff (ms)", *(f"{point['isi']:g}" for point in paired)),
        table_row(*(with_interval(point, "response_centre", 0) for point in paired)),
        table_row(*(with_interval(point, "timing") for point in paired)),
        f"moves {share:.0%} as far as the puff")


def test_the_controls_and_the_granular_layer():
    assert TRAINED["naive_efficiency"] == UNPAIRED["late_cn_rate"] == 0
    assert TRAINED["residual_response"] < 0.001
    assert not unstated(PAGE, f"The Golgi cells fire at {TRAINED['go_rate_trial']:.1f} Hz",
                        f"`time_contrast` is {TRAINED['time_contrast']:.2f}")
