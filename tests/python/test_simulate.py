"""`blinksweep.simulate`."""

import os

import numpy as np
import pandas as pd
import pytest

import blinksweep
from harness import SMALL_RING, run_sweep, summary

pytestmark = pytest.mark.usefixtures("python_user")
TINY = {**SMALL_RING, "trials": 2}


def simulate(rows, **options):
    return blinksweep.simulate(rows, **{"preset": "calibrated", "parameters": TINY, "seed": 1,
                                        "measures": ["gr_rate_trial"], "threads": 1, **options})


def test_rows_come_back_in_order_with_the_measures_of_points_with_their_own_noise(tmp_path):
    rows = pd.DataFrame({"p_c": [0.1, 0.003, 0.03], "isi": [300, 400, 500]}, index=list("cab"))
    table = simulate(rows, measures=["first_pc_rate", "gr_rate_trial"], ranks=2)
    assert list(table) == ["first_pc_rate", "gr_rate_trial", "failure"]
    assert table.index.equals(rows.index) and set(table.failure) == {""}
    results = run_sweep(tmp_path, "a", parameters={**TINY, "noise": "per_point"}, realizations=1,
                        points=rows.to_dict("records"))
    assert table.gr_rate_trial.tolist() == [point["gr_rate_trial"]
                                            for point in summary(results)["points"]]
    for form in (rows[::-1], rows.to_dict("list"), rows.to_records(index=False),
                 (row for row in rows.to_dict("records"))):
        assert sorted(simulate(form).gr_rate_trial) == sorted(table.gr_rate_trial)


@pytest.mark.parametrize("rows", [
    [{"isi": 250}] * 4, [{}] * 4, [{"isi": 500}, {}, {"ISI": 500.0}, {"us": {"rate": 25}}],
    {"p_c": [0.3, 0.1 + 0.2, np.float32(0.3), "0.3"]}, {"measure.late_trials": range(1, 5)},
    {"replicate": [1, 1, 0, 2]}])
def test_equal_rows_get_different_noise(rows):
    assert simulate(rows).gr_rate_trial.nunique() == 4


def test_a_seed_repeats_a_call_and_no_seed_draws_one():
    rows = [{"isi": 250}] * 2
    first, second = simulate(rows, seed=None), simulate(rows, seed=None)
    assert not set(first.gr_rate_trial) & set(second.gr_rate_trial)
    assert simulate(rows, seed=first.attrs["seed"]).equals(first)


def test_a_failure_is_nan_with_its_reason():
    table = simulate({"v_limit": [500, 10, 400]}, measures=None)
    assert table.drop(columns="failure").notna().any(axis=1).tolist() == [True, False, True]
    assert ["v_limit" in reason for reason in table.failure] == [False, True, False]


def test_a_protocols_measures_and_a_kept_file():
    options = {"parameters": SMALL_RING, "protocol": [{"name": "A", "trials": 2}],
               "measures": "A.response_share", "keep_in": "kept", "draft": True}
    table = simulate({"isi": [250, 500]}, **options)
    assert table["A.response_share"].between(0, 1).all() and table.attrs["draft"]
    assert simulate({"isi": [250, 500]}, **options).equals(table)
    (name,) = os.listdir("kept")
    assert len(blinksweep.load(f"kept/{name}").json(detail=True)["provenance"]["runs"]) == 1


def test_no_rows_give_no_rows():
    assert simulate([]).shape == (0, 2)


@pytest.mark.parametrize("rows, options, says", [
    ({"isi": [250, 2500]}, {}, "row 1: isi: '2500' is out of range"),
    ([{}], {"measures": ["timming"]}, "unknown measure 'timming'"),
    (np.ones((2, 2)), {}, "needs the parameters' names"),
    ({"isi": [1, 2], "p_c": [0.1]}, {}, "differ in length"),
    ([{}], {"parameters": {"noise": "shared"}}, "sets noise")])
def test_bad_input_is_refused(rows, options, says):
    with pytest.raises(blinksweep.InputError, match=says):
        simulate(rows, **options)


def test_an_eyelid_and_repeated_sessions():
    table = simulate({"eyelid.gain": [0, 0.005]}, draft=True,
                     parameters={**SMALL_RING, "mf_cn.fibres": 200, "isi": {"random": [300, 600]}},
                     protocol=[{"name": "day", "repeat": 2, "trials": 2}],
                     measures=["cr_amplitude", "day2.cr_amplitude"])
    assert np.isnan(table.cr_amplitude[0])
    assert table.cr_amplitude[1] == table["day2.cr_amplitude"][1] > 0
