"""A fit continues when its file's keys are reordered, as yaml.dump does, or respaced."""

import html
import json
import re
import shlex

import h5py
import pytest
import yaml

from fits import fit, history, needs_optimiser, tasks_in, write_fit
from harness import blinksweep, summary
from plot_fixtures import plot

pytestmark = needs_optimiser

VARY = {"mf_gr.weight": {"from": 2, "to": 8}, "cs.background_rate": {"from": 2, "to": 20}}
TARGETS = [{"measure": "gr_rate_trial", "value": 20, "within": 0.001,
            "at": {"us.rate": 30, "cs.sustained_rate": 25}}]
COUNTS = {"evaluations": 3, "check_realizations": 1}
POINTS = {
    "axes": {"axes": {"p_c": [0.01, 0.03], "isi": [250, 500]}},
    "points": {"points": [{"p_c": 0.01, "isi": 250}, {"p_c": 0.03, "isi": 500}]},
    "sample": {"sample": {"count": 3, "of": {"p_c": {"from": 0.01, "to": 0.05},
                                             "isi": {"from": 200, "to": 600}}}}}


def typed(path, **top):
    return write_fit(path, VARY, TARGETS, fit=COUNTS, realizations=1,
                     derived={"pc.i_ext": "30*mf_gr.weight", "bc.i_ext": "pc.i_ext/10"}, **top)


def sort_and_respace(sweep):
    text = yaml.dump(yaml.safe_load(sweep.read_text()))
    sweep.write_text(text.replace("30*mf_gr.weight", "30 * mf_gr.weight"))
    return sweep


def printed(results):
    """With the order of the points, of the columns, and of each candidate's values."""
    return blinksweep("summary", results, "--format", "csv").stdout, history(results)


@pytest.mark.parametrize("kind", POINTS)
def test_it_continues_in_the_stored_order(tmp_path, kind):
    sweep, results = typed(tmp_path / "a.yaml", **POINTS[kind]), tmp_path / "a.h5"
    fit(sweep)
    before, tasks = printed(results), tasks_in(results)
    message = blinksweep("fit", sort_and_respace(sweep), "-o", results).stderr
    assert "another order" in message and "nothing to run" in message
    assert (printed(results), tasks_in(results)) == (before, tasks)

    for evaluations in (5, 7):
        fit(sweep, "--set", f"fit.evaluations={evaluations}")
    fit(typed(tmp_path / "whole.yaml", **POINTS[kind]), "--set", "fit.evaluations=7")
    assert printed(results) == printed(tmp_path / "whole.h5")

    fit(typed(sweep, **POINTS[kind]), "--set", "fit.evaluations=7")
    assert printed(results) == printed(tmp_path / "whole.h5")
    with h5py.File(results) as file:
        assert file["sweep/text"][()].tolist() == [sweep.read_bytes()]


def test_points_and_evaluations_can_be_added_in_the_step_that_reorders(tmp_path):
    more = "--set", "axes.p_c=[0.01, 0.02, 0.03]", "--set", "fit.evaluations=4"
    sweep = typed(tmp_path / "a.yaml", **POINTS["axes"])
    fit(sweep)
    fit(sweep, *more, output=tmp_path / "whole.h5")
    fit(sort_and_respace(sweep), *more)
    assert printed(tmp_path / "a.h5") == printed(tmp_path / "whole.h5")


def test_a_fresh_file_keeps_the_typed_order(tmp_path):
    sweep = sort_and_respace(typed(tmp_path / "a.yaml", **POINTS["points"]))
    found = fit(sweep)["fits"][0]
    assert (list(found["fixed"]), list(found["best"])) == (["isi", "p_c"], sorted(VARY))


@pytest.mark.parametrize("old, new, says", [("to: 8", "to: 9", "'vary'"),
                                            ("30 * mf", "31 * mf", "'derived'")])
def test_a_real_change_is_still_refused(tmp_path, old, new, says):
    sweep = typed(tmp_path / "a.yaml")
    fit(sweep)
    sweep.write_text(sort_and_respace(sweep).read_text().replace(old, new))
    assert says in blinksweep("fit", sweep, "-o", tmp_path / "a.h5", status=2).stderr


def test_the_report_says_how_to_get_the_same_answer(tmp_path):
    sweep = typed(tmp_path / "a.yaml")
    fit(sweep, "--set", "fit.evaluations=2")
    fit(sort_and_respace(sweep))
    plot("a.h5", "figures", cwd=tmp_path)
    page = (tmp_path / "figures/report.html").read_text(encoding="utf-8")
    first, start, last, commands = map(html.unescape, re.findall("<pre><code>([^<]*)", page))
    again = tmp_path / "again"
    again.mkdir()
    (again / "fit-1.yaml").write_text(first)
    (again / "fit.yaml").write_text(last)
    for command in (start, commands.splitlines()[0]):
        blinksweep(*shlex.split(command)[2:], cwd=again)
    assert json.dumps(summary(again / "a-again.h5")) == json.dumps(summary(tmp_path / "a.h5"))
