"""What docs/replication.md says of the preset timed is what its summaries hold."""

import json
import re

from harness import ROOT
from scorecard import PAPER, misses
from verdicts import with_interval

PAGE = (ROOT / "docs/replication.md").read_text()
FIGURE = re.compile(r"^\| `(\w+)`[^|]*\| ([\d.]+) \| (\d+\.?(\d*) \[.*\]) \| (yes|no)", re.M)


def points_of(name):
    return json.loads((ROOT / f"docs/replication/{name}.json").read_text())["points"]


def test_each_of_the_twelve_figures_and_whether_it_is_met():
    trained, untrained = points_of("scorecard")[0], points_of("scorecard-olive")[0]
    rows = FIGURE.findall(PAGE)
    assert sorted(row[0] for row in rows) == sorted([*PAPER, "first_io_rate"])
    for name, paper, stated, decimals, met in rows:
        point = trained if name in PAPER else untrained
        assert stated == with_interval(point, name, len(decimals))
        if name in PAPER:
            assert float(paper) == PAPER[name] and (met == "no") == (name in misses(point))


def test_the_response_at_each_time_of_the_puff():
    paired = sorted((point for point in points_of("scorecard") if point["us.probability"]),
                    key=lambda point: point["isi"])
    assert "".join(f"| {point['isi']:.0f} " for point in paired) + "|\n" in PAGE
    for name, digits in (("response_centre", 0), ("timing", 2)):
        assert "".join(f"| {with_interval(point, name, digits)} " for point in paired) in PAGE
