"""`blinksweep.run`, `fit` and `load`."""

import contextlib
import os
import pty
import re
import signal
import subprocess
import sys
import uuid
import warnings
from pathlib import Path

import h5py
import matplotlib
import numpy as np
import pandas as pd
import pytest
import xarray
import yaml

import blinksweep
import harness
from fits import needs_optimiser
from harness import ROOT, SMALL_RING, assert_same_bits, run_sweep

pytestmark = [pytest.mark.usefixtures("python_user"),
              pytest.mark.filterwarnings("ignore::blinksweep.BlinksweepWarning")]
DATA = ROOT / "tests/cli/data"
SMALL = {"preset": "calibrated", "realizations": 2, "parameters": {**SMALL_RING, "trials": 4}}


def python(code, **options):
    """Another process, with the package of this checkout."""
    options["env"] = {**os.environ, "PYTHONPATH": str(ROOT / "analysis"), **options.get("env", {})}
    return subprocess.Popen([sys.executable, "-c", f"import blinksweep\n{code}"], **options)


def test_what_python_users_have_gives_the_bits_of_a_typed_file(tmp_path):
    typed = run_sweep(tmp_path, "typed", members=[{"go_gr.weight": 50}, {"go_gr.weight": 70.125}],
                      points=[{"p_c": 0.029, "gr_go.wiring": "cell"}],
                      axes={"isi": [250, 500], "us.rate": [0.1, 50], "cn_io.weight": [6]})
    sweep = {**SMALL, "realizations": np.int8(2), "seed": np.array(1),
             "members": pd.DataFrame({"go_gr.weight": [50, 70.125]}, index=["a", "b"]),
             "points": np.array([(0.029, "cell")], dtype=[("p_c", "f4"), ("gr_go.wiring", "U9")]),
             "axes": {"isi": range(250, 501, 250), "us.rate": pd.Series([0.1, 50], dtype="f4"),
                      "cn_io.weight": xarray.DataArray([6])}}
    results = blinksweep.run(sweep, Path("-a b.h5"), ranks=np.int64(2))
    assert_same_bits(results.path, typed)
    assert_same_bits(blinksweep.run(typed.with_suffix(".yaml"), "path.h5", threads=1).path, typed)
    assert_same_bits(blinksweep.run(yaml.safe_load(results.export()), "again.h5").path, typed)


def test_results_are_the_programs_as_xarray_pandas_and_matplotlib():
    Path("p.csv").write_text("p_c\n0.01\n0.03\n0.1\n")
    results = blinksweep.run({**SMALL, "points": Path("p.csv")}, "a.h5", draft=True,
                             overrides={"realizations": np.int64(3)})
    report = harness.summary(results.path)
    assert results.data.cn_rate.dims == ("point", "realization", "trial", "bin")
    assert results.data.p_c.values.tolist() == [0.01, 0.03, 0.1] and "p_c" in results.data.coords
    with pytest.warns(blinksweep.BlinksweepWarning, match="fewer than 4") as caught:
        table = results.summary()
    assert [warning.filename for warning in caught] == [__file__]
    assert table.variety.tolist() == [point["variety"] for point in report["points"]]
    assert table.draft.all() and results.verdict == report["verdict"]
    assert np.array_equal(results.summary(per="realization").gr_rate_trial,
                          results.data.gr_rate_trial.values.ravel())

    before = dict(matplotlib.rcParams)
    figure = results.figure("correlation", style=["paper", {"axes.labelsize": 13}])
    assert isinstance(figure, matplotlib.figure.Figure) and dict(matplotlib.rcParams) == before
    assert figure.axes[0].xaxis.label.get_size() == 13
    assert figure._repr_png_().startswith(b"\x89PNG")
    for name, says in (("none", "they have correlation"), ("heat-maps", "two axes")):
        with pytest.raises(blinksweep.InputError, match=says):
            results.figure(name)

    # What was loaded holds no lock, and a new call sees the file as it now is.
    grown = blinksweep.run({**SMALL, "axes": {"p_c": [0.3]}}, results, draft=True)
    assert grown.data.sizes["point"] == 4


def test_failed_and_damaged_tasks_are_nan():
    with pytest.warns(blinksweep.BlinksweepWarning, match="2 tasks failed"):
        results = blinksweep.run({**SMALL, "axes": {"v_limit": [10, 500]}}, "a.h5", ranks=2)
    with h5py.File(results.path, "r+") as file:
        file["pc_rate"][1, 0, 0, 0] += 1
    assert results.data.gr_rate_trial.notnull().values.tolist() == [[False, False], [False, True]]
    assert results.plot("figures", formats="svg").exists()


@pytest.mark.parametrize("name", ["format-1.h5", "format-2-run.h5", "format-2-protocol.h5"])
def test_old_files_load(name):
    results = blinksweep.load(DATA / name)
    assert len(results.summary()) == results.data.sizes["point"] and results.figure("study").axes
    assert not [name for name, values in results.data.variables.items() if values.dtype.kind == "S"]


def test_an_old_fit_loads():
    fit = blinksweep.load(DATA / "format-2-fit.h5")
    assert len(fit.best) and len(fit.summary()) and fit.figure("targets").axes


@needs_optimiser
def test_a_fit_takes_a_frame_of_targets_and_its_answer_runs():
    targets = pd.DataFrame([{"measure": "gr_rate_trial", "value": 40, "within": 5, "p_c": 0.01},
                            {"measure": "gr_rate_break", "at_most": 9, "within": 1}])
    fit = blinksweep.fit({**SMALL, "fit": {"vary": {"mf_gr.weight": {"from": 4, "to": 12}},
                                           "targets": targets, "evaluations": 4}},
                         "fit.h5", write="best.yaml", overrides={"trials": 1}, threads=1)
    assert [target["at"] for target in fit.json()["fits"][0]["targets"]] == [{"p_c": 0.01}, {}]
    assert yaml.safe_load(Path("best.yaml").read_text())["points"] == fit.best.to_dict("records")
    assert len(blinksweep.run({**SMALL, "points": fit.best}, "a.h5").summary()) == 1


@pytest.mark.parametrize("sweep, options, says", [
    ({"parameters": {"trails": 3}}, {"ranks": 2}, "^unknown name 'trails'.*'trials'\\?$"),
    ({"axes": {"p_c": np.array([0.1, np.nan])}}, {}, "^p_c: 'NaN' is not finite"),
    ({"points": pd.DataFrame({"p_c": [0.1, None]})}, {}, "^points, row 1: p_c has no value"),
    ({"axes": {"p_c": object()}}, {}, "axes.p_c is a object"),
    ({}, {"ranks": 0}, "ranks is 0"), ({}, {"threads": 0.5}, "--threads")])
def test_bad_input_raises_the_programs_message(sweep, options, says):
    with pytest.raises(blinksweep.InputError, match=says):
        blinksweep.run({**SMALL, **sweep}, "a.h5", **options)
    assert not os.listdir()
    with pytest.raises(blinksweep.InputError, match="a.h5"):
        blinksweep.load("a.h5")


@pytest.mark.parametrize("script, says", [
    (None, "BLINKSWEEP is .*other, which is no program"), ("exit 1", "not a working blinksweep"),
    ("echo blinksweep 1.1.0", f"is blinksweep 1.1.0, and this .* is {blinksweep.__version__}")])
def test_a_missing_or_mismatched_program_is_named_with_the_fix(monkeypatch, script, says):
    if script:
        Path("other").write_text(f"#!/bin/sh\n{script}\n")
        Path("other").chmod(0o755)
    monkeypatch.setenv("BLINKSWEEP", os.path.abspath("other"))
    with pytest.raises(blinksweep.ProgramError, match=f"{says}.*BLINKSWEEP"):
        blinksweep.load(DATA / "format-1.h5")


def test_the_time_limit_gives_a_warning_and_what_is_done():
    with warnings.catch_warnings(record=True) as caught:
        warnings.simplefilter("always")
        results = blinksweep.run({**SMALL, "realizations": 10_000}, "a.h5", time_limit=0.5)
    assert any("the same call continues" in str(each.message) for each in caught)
    assert results.status()["pending"] > 0


@pytest.mark.parametrize("ranks, number", [(None, signal.SIGINT), (2, signal.SIGINT),
                                           (2, signal.SIGKILL)])
def test_an_interrupt_stops_the_ranks_and_the_same_call_continues(tmp_path, ranks, number):
    sweep, mark = {**SMALL, "realizations": 150}, {"BLINKSWEEP_TEST_JOB": uuid.uuid4().hex}
    with python(f"blinksweep.run({sweep}, 'a.h5', ranks={ranks}, threads=1)", env=mark,
                stderr=subprocess.PIPE, start_new_session=True,
                preexec_fn=lambda: signal.signal(signal.SIGINT, signal.SIG_DFL)) as user:
        done = harness.wait_for(lambda: harness.done_tasks(tmp_path / "a.h5"))
        os.killpg(user.pid, number)  # as a terminal does
        messages = user.communicate(timeout=60)[1]
    if number == signal.SIGINT:
        assert b"KeyboardInterrupt" in messages
        (run,) = harness.summary("a.h5", "--detail")["provenance"]["runs"]
        assert run["ended"] and not blinksweep.load("a.h5").status()["running"]
    harness.wait_for(lambda: not harness.processes_with(**mark), seconds=20)
    assert done <= harness.done_tasks(tmp_path / "a.h5") and harness.counts("a.h5")[2] > 0
    assert blinksweep.run(sweep, "a.h5", ranks=ranks, threads=1).status()["done"] == 150


def test_a_terminal_shows_a_bar():
    ours, theirs = pty.openpty()
    assert python(f"blinksweep.run({SMALL}, 'a.h5', ranks=2)", stderr=theirs).wait() == 0
    os.close(theirs)
    shown = b""
    with contextlib.suppress(OSError):
        while part := os.read(ours, 4096):
            shown += part
    os.close(ours)
    assert re.search(rb"\r\[#+\] 100%  2/2 tasks", shown)


def test_drawing_needs_neither_pandas_nor_xarray():
    code = ("import sys, blinksweep.figures.command\n"
            "sys.exit(bool({'pandas', 'xarray'} & set(sys.modules)))")
    assert python(code).wait() == 0
