"""The results in studies/ are those of today's model, and can be made again."""

import copy
import math
import re
import shutil

import pytest

import fingerprints
import golden
import result_files
from harness import PROGRAM, blinksweep, run_sweep, summary, write_sweep
from result_files import STUDIES, all_paths, read
from store_results import store


@pytest.fixture(scope="module")
def version():
    return golden.model_version()


@pytest.fixture(scope="module")
def todays_model(version):
    return fingerprints.take(str(PROGRAM), version, fingerprints.presets_in_use(STUDIES))


def test_no_stored_result_is_stale(version, todays_model, tmp_path_factory):
    now = copy.deepcopy(todays_model)
    # test_golden.py holds the program to every case. These few are the studies' own networks.
    for preset in now.presets:
        case = f"full {preset}"
        now.golden[case] = golden.hashes_of(case, tmp_path_factory.mktemp(preset))
    if report := fingerprints.stale_report(STUDIES, version, now):
        pytest.fail(report, pytrace=False)


def test_each_group_has_its_script_and_each_fingerprint_a_use():
    paths = all_paths(STUDIES)
    assert {path.parent for path in paths} == {script.parent for script in STUDIES.glob("*/run")}
    assert {row["fingerprint"] for path in paths for row in read(path)} == {
        path.stem for path in STUDIES.glob("fingerprints/*")}


@pytest.fixture(scope="module")
def small_study(tmp_path_factory):
    return run_sweep(tmp_path_factory.mktemp("study"), "study", parameters={"us.rate": 400},
                     axes={"p_c": [0.003, 0.01, 0.03, 0.1]})


@pytest.fixture
def root(small_study, tmp_path):
    """A folder like studies/, with one fresh result under the preset calibrated."""
    (tmp_path / "group").mkdir()
    store(str(PROGRAM), small_study, tmp_path / "group/study-timed.csv")
    return tmp_path


def assert_same_columns(path, group):
    assert list(read(path)[0]) == list(read(STUDIES / group / path.name)[0])


def assert_holds(rows, records):
    """The rows have the records' values, in every column that does not say what made them."""
    for row, record in zip(rows, records):
        measured = row.keys() - {"intervals", "preset", "commit", "model_version", "fingerprint"}
        open_ends = {end: math.inf * (1 if end.endswith("_high") else -1)
                     for end in record.get("open_ends", {})}
        assert [row[name] for name in measured] == [{**record, **open_ends}[name]
                                                    for name in measured]
    assert len(rows) == len(records)


def test_a_sweep_is_stored_with_every_digit_and_with_what_made_it(root, small_study, version):
    report = summary(small_study, "--detail")
    assert_holds(read(root / "group/study-timed.csv"), report["points"])
    for name in ("study-timed.csv", "study-timed-r.csv"):
        rows = read(root / "group" / name)
        assert_same_columns(root / "group" / name, "timed")
        assert {(row["preset"], row["commit"], row["model_version"]) for row in rows} == {
            ("calibrated", report["provenance"]["commit"], version)}


def test_an_ensemble_is_stored_with_the_claim_for_each_pair_of_measures(root):
    results = run_sweep(root, "ensemble", parameters={"us.rate": 400},
                        members=[{"go_gr.weight": weight} for weight in (30, 60, 100)],
                        axes={"p_c": [0.003, 0.01, 0.03]})
    store(str(PROGRAM), results, root / "group/study-ensemble.csv")
    assert_holds(read(root / "group/study-ensemble.csv"), summary(results)["points"])
    claim = summary(results, "--x", "pattern_variety")["claim"]
    stored = [row for row in read(root / "group/study-ensemble-r.csv")
              if (row["x"], row["y"]) == (claim["x"], claim["y"])]
    (along,) = claim["along"]
    assert along["r"] is not None and stored[0]["peak"] == along["peak"]
    assert [(row["r"], row["verdict"]) for row in stored] == [
        (result["r"], result["verdict"]) for result in (along, *along["members"], *claim["across"])]
    assert [row["p_c"] for row in stored if row["direction"] == "across"] == [0.003, 0.01, 0.03]


def test_an_experiment_is_stored_by_phase(root):
    results = run_sweep(root, "lesion", axes={"mf_cn.ltp_rate": [0, 1e-3]}, protocol=[
        {"name": "first", "trials": 2}, {"name": "cut", "trials": 2, "pc_cn.weight": 0}])
    store(str(PROGRAM), results, root / "group/experiment-lesion.csv")
    assert_holds(read(root / "group/experiment-lesion.csv"),
                 [{**point, **phase, "phase": phase["name"]}
                  for point in summary(results)["points"] for phase in point["phases"]])


def test_a_fit_is_stored_with_its_answer_and_its_misses(root, optimiser):
    sweep = write_sweep(root / "fit.yaml", {"trials": 1}, axes={"p_c": [0.029]}, fit={
        "vary": {"mf_gr.weight": {"from": 4, "to": 8}}, "evaluations": 4, "check_realizations": 2,
        "targets": [{"measure": "gr_rate_trial", "value": 900, "within": 1},
                    {"measure": "gr_rate_break", "at_most": 900, "within": 1}]})
    blinksweep("fit", sweep, "-o", root / "fit.h5", "--threads", 1, status=None)
    store(str(PROGRAM), root / "fit.h5", root / "group/fit.csv")
    (fit,) = summary(root / "fit.h5")["fits"]
    assert_holds(read(root / "group/fit.csv"), [
        {"p_c": 0.029, **fit["best"], "at_edge": " ".join(fit["at_edge"]),
         "missed": "gr_rate_trial"}])


def test_unfinished_or_unknown_results_are_not_stored(root, small_study):
    before = {path: path.read_bytes() for path in all_paths(root)}
    failed = run_sweep(root, "failed", parameters={"v_limit": 10}, status=1)
    with pytest.raises(SystemExit, match="unfinished"):
        store(str(PROGRAM), failed, root / "group/study-timed.csv")
    with pytest.raises(SystemExit, match="COLUMNS"):
        store(str(PROGRAM), small_study, root / "group/new.csv")
    assert {path: path.read_bytes() for path in all_paths(root)} == before


def test_a_hash_that_looks_like_a_number_is_read_as_text(tmp_path):
    rows = [{"timing": None, "saturated": False, "commit": "12e345", "fingerprint": "00123456"}]
    result_files.write(tmp_path / "a.csv", rows)
    assert read(tmp_path / "a.csv") == rows


@pytest.mark.parametrize("changes, reason", [
    ([("golden", "extinction", "cn_rate")], "golden hashes have changed for 'extinction'"),
    ([("presets", "calibrated", "go_gr.weight")], "calibrated has changed in go_gr.weight"),
    ([("presets", "published", "pc.i_ext")], "calibrated has changed in pc.i_ext"),
    ([("presets", "published", "new"), ("presets", "calibrated", "new")], "has changed in new"),
    ([("presets", "published", "go_gr.weight")], ""),  # which calibrated replaces
    ([("presets", "timed", "go_gr.weight")], ""),
    ([("golden", "new", "cn_rate"), ("golden", "extinction", "new"),
      ("presets", "published", "new"), ("presets", "new", "p_c")], "")])
def test_a_change_makes_a_result_stale_and_an_addition_does_not(root, version, todays_model,
                                                                changes, reason):
    now = copy.deepcopy(todays_model)
    for kind, name, key in changes:
        getattr(now, kind).setdefault(name, {})[key] = f"changed in {name}"
    report = fingerprints.stale_report(root, version, now)
    assert reason in report and bool(report) == bool(reason)


def test_the_report_names_the_stale_files_and_their_script(root, version, todays_model):
    assert re.search(
        rf"study-timed-r.csv, study-timed.csv\n.*was {version}, and is now {version + 1}.\n"
        ".*studies/group/run", fingerprints.stale_report(root, version + 1, todays_model))


def test_storing_again_clears_a_stale_result_and_its_fingerprint(root, small_study, version,
                                                                 todays_model):
    older = copy.deepcopy(todays_model)
    older.golden["extinction"]["cn_rate"] = "other"
    shutil.rmtree(root / "fingerprints")
    digest = fingerprints.save(older, root)
    for path in all_paths(root):
        result_files.write(path, [{**row, "fingerprint": digest} for row in read(path)])
    assert fingerprints.stale_report(root, version, todays_model)
    store(str(PROGRAM), small_study, root / "group/study-timed.csv")
    assert not fingerprints.stale_report(root, version, todays_model)
    assert not (root / f"fingerprints/{digest}.csv").exists()
