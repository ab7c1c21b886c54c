"""What docs/replication.md says of the preset timed is what its stored results hold."""

import re

from blinksweep_figures import paper
from harness import ROOT
from manual import table_row, unstated
from result_files import STUDIES, read
from scorecard import P_C, PAPER, UNTRAINED_OLIVE, meets
from verdicts import with_interval

PAGE = "replication.md"
FIGURE = re.compile(r"^\| `(\w+)`[^|]*\| (\d+\.?(\d*)) \| (\d+\.?(\d*) \[.*\]) \| (yes|no)", re.M)
TRAINED, *MOVED, UNPAIRED = read(STUDIES / "timed/scorecard.csv")
(UNTRAINED,) = read(STUDIES / "timed/scorecard-olive.csv")


def test_each_of_the_twelve_figures_and_whether_it_is_met():
    rows = FIGURE.findall((ROOT / "docs" / PAGE).read_text())
    assert sorted(row[0] for row in rows) == sorted([*PAPER, UNTRAINED_OLIVE])
    for name, papers, papers_decimals, stated, decimals, met in rows:
        point = TRAINED if name in PAPER else UNTRAINED
        assert float(papers) == round(paper.VALUES[P_C][name], len(papers_decimals))
        assert stated == with_interval(point, name, len(decimals))
        assert (met == "yes") == meets(name, point[name])
    assert not unstated(PAGE, f"meets {sum(row[-1] == 'yes' for row in rows)} of {len(rows)} ",
                        f"on {TRAINED['realizations']:g} realizations",
                        f"from the {UNTRAINED['realizations']:g} of")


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
