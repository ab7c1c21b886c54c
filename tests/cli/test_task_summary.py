"""`summary --per realization`."""

import io

import pandas as pd
import pytest

from harness import ROOT, blinksweep, datasets, run_sweep, summary

PROTOCOL = [{"name": "paired", "trials": 4}, {"name": "alone", "trials": 2, "us.rate": 0}]


def tasks(results, *flags):
    text = blinksweep("summary", results, "--per", "realization", "--format", "csv", *flags).stdout
    return pd.read_csv(io.StringIO(text), float_precision="round_trip")


def test_a_row_has_what_a_point_with_only_that_realization_has(tmp_path):
    sweep = {"parameters": {"cn.i_ext": 200}, "protocol": PROTOCOL, "axes": {"isi": [250, 500]}}
    results = run_sweep(tmp_path, "all", realizations=3, **sweep)
    table = tasks(results, "--set", "measure.late_trials=1")
    assert table[["point", "realization", "isi"]].values.tolist() == [
        [point, realization, isi] for point, isi in enumerate((250, 500))
        for realization in range(3)]
    assert table.gr_rate_trial.tolist() == datasets(results)["gr_rate_trial"].ravel().tolist()
    assert table.efficiency.nunique() > 2

    first = summary(run_sweep(tmp_path, "first", realizations=1, **sweep), "--set",
                    "measure.late_trials=1")["points"]
    rows = summary(results, "--per", "realization", "--set", "measure.late_trials=1")["tasks"][::3]
    for point, row in zip(first, rows):
        point.update({f"{phase['name']}.{name}": value for phase in point["phases"]
                      for name, value in phase.items()})
        names = row.keys() - {"realization", "status", "failure"}
        assert "alone.response_share" in names
        assert {name: row[name] for name in names} == {name: point[name] for name in names}
    assert list(table) == list(rows[0])


def test_tasks_that_are_not_done_have_a_row_with_their_state_and_reason(tmp_path):
    results = run_sweep(tmp_path, "a", "--shard", "0/2", axes={"v_limit": [10, 500]}, status=1)
    table = tasks(results)
    assert sorted(table.status) == ["done", "failed", "pending", "pending"]
    assert table.gr_rate_trial.notna().tolist() == (table.status == "done").tolist()
    assert table.failure.notna().tolist() == (table.status == "failed").tolist()
    shown = blinksweep("summary", results, "--per", "realization")
    assert len(shown.stdout.splitlines()) == 5 and "3 of 4 tasks are not done" in shown.stderr


@pytest.mark.parametrize("name", ["format-1.h5", "format-2-run.h5", "format-2-protocol.h5"])
def test_old_files_have_their_tasks(name):
    results = ROOT / "tests/cli/data" / name
    assert len(tasks(results)) == summary(results)["tasks"]["total"]


@pytest.mark.parametrize("name, flags, says", [
    ("format-2-run.h5", ["--per", "task"], "point or realization"),
    ("format-2-run.h5", ["--per", "realization", "--detail"], "--detail"),
    ("format-2-fit.h5", ["--per", "realization"], "holds a fit")])
def test_what_makes_no_sense_is_refused(name, flags, says):
    assert says in blinksweep("summary", ROOT / "tests/cli/data" / name, *flags, status=2).stderr
