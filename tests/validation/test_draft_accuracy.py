"""Drafts of a small ring come close to exact runs. test_drafts_page.py has the full size."""

import pytest

from draft_accuracy import TOLERANCES, Tolerance
from harness import SMALL_RING, run_sweep, summary


def test_a_tolerance_is_absolute_or_relative_and_wants_both_values_or_neither():
    absolute, relative = Tolerance("", 0, 2), Tolerance("", 0, 0.15, relative=True)
    assert absolute.holds(10, 12) and not absolute.holds(10, 7.9)
    assert relative.holds(100, 86) and not relative.holds(1, 1.2)
    assert absolute.holds(None, None) and not absolute.holds(None, 0)


@pytest.fixture(scope="module")
def by_draft_trials(tmp_path_factory):
    ring = {**SMALL_RING, "ring.cluster_size": 20, "gr_go.weight": 6e-6, "gr_pc.weight": 0.025,
            "gr_bc.weight": 0.03}
    results = run_sweep(tmp_path_factory.mktemp("accuracy"), "small", ring=ring, realizations=12,
                        parameters={"trials": 100, "us.rate": 100, "plasticity.ltd_rate": 0.002},
                        axes={"draft.trials": [0, 12]})
    return summary(results)["points"]


@pytest.mark.parametrize("measure", TOLERANCES)
def test_a_small_draft_is_within_the_manuals_tolerances(by_draft_trials, measure):
    exact, draft = by_draft_trials
    assert exact["late_pc_rate"] < exact["first_pc_rate"] - 20 and exact["strength"] > 10
    assert TOLERANCES[measure].holds(exact[measure], draft[measure])
