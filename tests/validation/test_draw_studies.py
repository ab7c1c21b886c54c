"""The figure of docs/replication.md."""

from blinksweep.figures.style import Style
from draw_studies import draw
from ensemble_sweeps import ANCHOR, PLAIN
from manual_tables import with_interval
from result_files import STUDIES
from verdicts import read_studies


def test_every_member_has_its_line_and_each_test_its_r():
    studies = read_studies(STUDIES / "ensemble")
    with Style().applied():
        panels = draw(studies).panels
    along, across = panels[3:5]
    assert [point for line in along.lines for point in line.get_xydata().tolist()] == [
        [point["variety_angle"], point["efficiency"]]
        for name in (PLAIN, ANCHOR) for point in studies[name].points]
    assert len(along.lines) == studies[PLAIN].members + studies[ANCHOR].members
    for axes, result in ((along, studies[ANCHOR].pooled("variety_angle")),
                         (across, studies[PLAIN].across("variety_angle"))):
        assert axes.get_title("left").endswith(with_interval(result, "r"))
