"""Drafts, through the commands that run them. test_draft_labels.py has how they are marked."""

import csv
import json

import h5py
import numpy as np
import pytest
import yaml

from fits import WEIGHT, fit, needs_optimiser, write_fit
from harness import assert_same_bits, blinksweep, datasets, run_sweep, summary, write_sweep

DRAFT = {"draft.trials": 2, "trials": 7, "us.rate": 400}
AXES = {"p_c": [0.01, 0.1], "isi": [300, 500, 700]}


@pytest.fixture(scope="module")
def whole(tmp_path_factory):
    return run_sweep(tmp_path_factory.mktemp("draft"), "whole", parameters=DRAFT, axes=AXES)


def plan(sweep, *flags):
    return json.loads(blinksweep("plan", sweep, "--json", *flags).stdout)


def test_the_flag_sets_the_parameter_and_set_overrules_it(tmp_path):
    sweep = write_sweep(tmp_path / "a.yaml", {"trials": 3000})
    exact, draft = plan(sweep), plan(sweep, "--draft")
    assert "draft.trials" not in exact["parameters"] and draft["parameters"]["draft.trials"] == 24
    assert draft["memory_bytes"] > exact["memory_bytes"] + 24 * 2000 * 150
    assert plan(sweep, "--set", "draft.trials=5", "--draft")["parameters"]["draft.trials"] == 5


def test_a_run_says_that_it_is_a_draft_and_gives_each_warning_once(tmp_path):
    sweep = write_sweep(tmp_path / "a.yaml", DRAFT, realizations=1)
    result = blinksweep("run", sweep, "-o", tmp_path / "a.h5", "--threads", 1)
    assert (result.stdout + result.stderr).count("--set draft.trials=0") == 1
    assert result.stderr.count("one realization gives no intervals") == 1


def test_a_draft_and_an_exact_run_never_continue_each_other(tmp_path):
    exact = run_sweep(tmp_path, "a")
    before = exact.read_bytes()
    message = blinksweep("run", tmp_path / "a.yaml", "-o", exact, "--draft", status=2).stderr
    assert "draft.trials" in message and exact.read_bytes() == before
    draft = run_sweep(tmp_path, "b", "--draft")
    assert "draft.trials" in blinksweep("run", tmp_path / "b.yaml", "-o", draft, status=2).stderr


@pytest.mark.parametrize("flags, ranks", [(["--threads", 3], None), (["--no-sharing"], None),
                                          (["--threads", 1], 3)])
def test_the_bits_are_the_same_however_the_work_is_split(whole, tmp_path, flags, ranks):
    blinksweep("run", whole.with_suffix(".yaml"), "-o", tmp_path / "a.h5", *flags, ranks=ranks)
    assert_same_bits(tmp_path / "a.h5", whole)


def test_shards_and_an_extended_run_give_the_same_bits(whole, tmp_path):
    sweep, parts = whole.with_suffix(".yaml"), [tmp_path / "0.h5", tmp_path / "1.h5"]
    for index, part in enumerate(parts):
        blinksweep("run", sweep, "-o", part, "--shard", f"{index}/2", "--threads", 1)
    blinksweep("merge", *parts, "-o", tmp_path / "merged.h5")
    assert_same_bits(tmp_path / "merged.h5", whole)
    for realizations in (1, 2):
        blinksweep("run", sweep, "-o", tmp_path / "grown.h5", "--threads", 1,
                   "--set", f"realizations={realizations}")
    assert_same_bits(tmp_path / "grown.h5", whole)


def test_as_an_axis_it_leaves_the_exact_point_and_the_first_trials_measures_alone(tmp_path):
    both = datasets(run_sweep(tmp_path, "both", parameters=DRAFT, axes={"draft.trials": [0, 2]}))
    exact = datasets(run_sweep(tmp_path, "exact", parameters={**DRAFT, "draft.trials": 0}))
    assert both["pc_rate"][0].tobytes() == exact["pc_rate"][0].tobytes()
    assert both["pc_rate"][0].tobytes() != both["pc_rate"][1].tobytes()
    for name in ("matching_index", "variety", "gr_rate_trial", "activation_break", "us_spikes"):
        assert both[name][0].tobytes() == both[name][1].tobytes()


def spikes_by_trial(trace, population):
    with h5py.File(trace) as file:
        times, cells = (file[f"spikes/{population}/{name}"][()]
                        for name in ("timestamps", "node_ids"))
    return {int(trial) + 1: list(zip(times[times // 2000 == trial] % 2000,
                                     cells[times // 2000 == trial]))
            for trial in np.unique(times // 2000)}


def test_a_trace_shows_the_reused_spikes_and_one_weight_for_each_cluster(whole, tmp_path):
    exact = run_sweep(tmp_path, "exact", parameters={**DRAFT, "draft.trials": 0, "p_c": 0.01})
    blinksweep("trace", exact, "--trials", "1,2", "-o", tmp_path / "exact-trace.h5")
    blinksweep("trace", whole, "--trials", "2,5,6", "-o", tmp_path / "trace.h5")
    for population in ("gr", "go"):
        recorded = spikes_by_trial(tmp_path / "exact-trace.h5", population)
        reused = spikes_by_trial(tmp_path / "trace.h5", population)
        assert reused[2] == recorded[2]
        assert sorted([reused[5], reused[6]]) == sorted(recorded.values())
    with h5py.File(tmp_path / "trace.h5") as trace:
        weights = trace["weights"][-1].reshape(150, 10)
    assert np.all(weights == weights[:, :1]) and len(np.unique(weights)) > 100


READOUT = {"gr_pc.weight": {"from": 0.03, "to": 0.08}}
SEARCH = {"evaluations": 6, "check_realizations": 3}


def purkinje(within):
    return {"measure": "late_pc_rate", "value": 60, "within": within}


@needs_optimiser
def test_a_fit_searches_drafts_and_checks_its_answer_with_exact_runs(tmp_path):
    sweep = write_fit(tmp_path / "a.yaml", READOUT, [purkinje(30), purkinje(1e-4)], DRAFT, SEARCH)
    report = fit(sweep, "--write", tmp_path / "best.yaml")
    (found,) = report["fits"]
    loose, tight = found["targets"]
    assert "draft.trials" not in yaml.safe_load((tmp_path / "best.yaml").read_text())["parameters"]

    blinksweep("run", tmp_path / "best.yaml", "-o", tmp_path / "best.h5", "--threads", 1,
               "--set", "realizations=5", "--set", "axes.draft.trials=[0, 2]")
    exact, draft = datasets(tmp_path / "best.h5")["pc_rate"][:, :, -3:].mean(axis=(2, 3))
    assert [loose["searched"], loose["reached"], loose["draft_reached"]] == pytest.approx(
        [draft[:2].mean(), exact[2:].mean(), draft[2:].mean()], rel=1e-5)
    assert (found["draft"], loose["draft_disagrees"], tight["draft_disagrees"]) == (
        True, False, True)
    assert sum("draft and exact runs disagree" in line for line in report["warnings"]) == 1

    results = sweep.with_suffix(".h5")
    assert summary(results)["fits"] == report["fits"]
    table = blinksweep("summary", results).stdout
    assert "The search is a draft, and its check is exact" in table
    assert table.count("DISAGREES") == 1
    row, _ = csv.DictReader(blinksweep("summary", results, "--format", "csv").stdout.splitlines())
    assert (row["draft"], float(row["draft_reached"])) == ("true", loose["draft_reached"])


@needs_optimiser
@pytest.mark.parametrize("vary", [READOUT, WEIGHT], ids=["readout", "layer"])
def test_kept_recordings_and_ranks_change_nothing_in_a_fit(tmp_path, vary):
    sweep = write_fit(tmp_path / "a.yaml", vary, [purkinje(0.01)], DRAFT, SEARCH)
    reports = [blinksweep("fit", sweep, "-o", tmp_path / f"{i}.h5", "--json", "--threads", 1,
                          *flags, ranks=ranks).stdout
               for i, (flags, ranks) in enumerate([([], None), (["--no-sharing"], None), ([], 2)])]
    assert reports[0] == reports[1] == reports[2]
    assert json.loads(reports[0])["fits"][0]["evaluations"] > 2


@pytest.mark.parametrize("vary, target, more", [
    ({"draft.trials": {"from": 1, "to": 3}}, {}, {}),
    (READOUT, {"at": {"draft.trials": 2}}, {}),
    (READOUT, {}, {"derived": {"draft.trials": "trials / 2"}})])
def test_a_search_cannot_change_whether_it_is_a_draft(tmp_path, vary, target, more):
    sweep = write_fit(tmp_path / "a.yaml", vary, [{**purkinje(1), **target}], **more)
    assert "a draft throughout" in blinksweep("plan", sweep, status=2).stderr


def test_one_recorded_trial_cannot_meet_a_target_that_compares_trials(tmp_path):
    target = {"measure": "time_contrast", "value": 0.2, "within": 0.1}
    sweep = write_fit(tmp_path / "a.yaml", READOUT, [target], {**DRAFT, "draft.trials": 1})
    assert "make draft.trials 2 or more" in blinksweep("plan", sweep, status=2).stderr
