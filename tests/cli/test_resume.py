"""Resuming, extending and refusing a results file."""

import os
import shutil

import h5py
import numpy as np
import pytest

from damage import renew_checksums
from harness import (assert_same_bits, blinksweep, counts, datasets, run_sweep, summary,
                     write_sweep)

AXES = {"p_c": [0.01, 0.1]}


@pytest.fixture(scope="module")
def undisturbed(tmp_path_factory):
    return run_sweep(tmp_path_factory.mktemp("undisturbed"), "a", axes=AXES)


@pytest.fixture
def results(undisturbed, tmp_path):
    shutil.copy(undisturbed.with_suffix(".yaml"), tmp_path)
    return tmp_path / os.path.basename(shutil.copy(undisturbed, tmp_path))


def again(results, *settings, flags=(), status=0):
    overrides = [word for setting in settings for word in ("--set", setting)]
    return blinksweep("run", results.with_suffix(".yaml"), "-o", results, "--threads", 1,
                      *overrides, *flags, status=status).stderr


def task_times(results):
    """A task that is run again gets a new time."""
    with h5py.File(results) as file:
        return file["tasks/seconds"][()]


@pytest.mark.parametrize("settings", [[], ["realizations=1"], ["p_c=0.1"], ["axes.isi=[500]"]])
def test_a_complete_file_is_left_untouched_even_by_asking_for_less(results, settings):
    before = results.read_bytes()
    assert "complete" in again(results, *settings)
    assert results.read_bytes() == before


def test_only_the_missing_tasks_are_run(results, undisturbed):
    with h5py.File(results, "r+") as file:
        file["status"][1, 0] = 0
        file["pc_rate"][1, 0] = -1  # as a kill between the rows and the status would leave it
    assert counts(results) == (3, 0, 1)
    assert "1 of 4 tasks are missing" in summary(results)["warnings"][0]
    again(results)
    assert_same_bits(results, undisturbed)
    assert (task_times(results) != task_times(undisturbed)).tolist() == [[0, 0], [1, 0]]


def test_extending_appends_points_and_gives_the_bits_of_one_run(results, undisturbed, tmp_path):
    results.chmod(0o640)
    again(results, "realizations=3", "axes.p_c=[0.3, 0.1]")
    assert_same_bits(results, run_sweep(tmp_path, "whole", realizations=3,
                                        axes={"p_c": [0.01, 0.1, 0.3]}))
    assert np.array_equal(task_times(results)[:2, :2], task_times(undisturbed))
    assert results.stat().st_mode & 0o777 == 0o640


def test_extending_along_a_new_axis_pads_the_old_records(results, undisturbed):
    again(results, "axes.trials=[4, 6]")
    grown = datasets(results)
    assert list(grown["trials"]) == [4, 4, 6, 6]
    assert np.array_equal(grown["cn_rate"][:2, :, :4], datasets(undisturbed)["cn_rate"])
    assert np.isnan(grown["cn_rate"][:2, :, 4:]).all()
    assert counts(results) == (8, 0, 0)


def test_a_link_to_the_file_stays_a_link(results, tmp_path):
    link = tmp_path / "link.h5"
    link.symlink_to(results.name)
    shutil.copy(results.with_suffix(".yaml"), link.with_suffix(".yaml"))
    again(link, "realizations=3")
    assert link.is_symlink() and counts(results) == (6, 0, 0)


def test_a_full_log_of_runs_is_made_longer(results, undisturbed):
    with h5py.File(results, "r+") as file:
        rows = len(file["runs/ranks"])
        file["runs/ranks"][:] = 1
        file["runs/started"][:] = np.arange(rows)
        file["status"][0, 0] = 0
    again(results)
    assert_same_bits(results, undisturbed)
    with h5py.File(results) as file:
        assert np.count_nonzero(file["runs/ranks"]) == rows + 1


@pytest.mark.parametrize("settings, flags, says", [
    (["seed=2"], [], "seed is 2, not 1"),
    (["preset=published"], [], "preset is published"),
    (["trials=5", "us.rate=1"], [], "trials is 5, not 4; us.rate is 1, not 25"),
    (["realizations=9", "measure.bin_width=20"], [], "measure.bin_width"),
    ([], ["--shard", "0/2"], "shard 0/2")])
def test_a_sweep_with_other_results_is_refused(results, settings, flags, says):
    before = results.read_bytes()
    assert says in again(results, *settings, flags=flags, status=2)
    assert results.read_bytes() == before


def set_attribute(name, value, group="/"):
    def spoil(path):
        with h5py.File(path, "r+") as file:
            file[group].attrs[name] = value
            renew_checksums(file)
    return spoil


def drop_parameter(path):
    with h5py.File(path, "r+") as file:
        del file["parameters"].attrs["isi"]


@pytest.mark.parametrize("spoil, says", [
    (lambda path: path.write_text("my thesis"), "not a blinksweep results file"),
    (lambda path: path.write_text(""), "empty"),
    (lambda path: h5py.File(path, "w").close(), "not a blinksweep results file"),
    (lambda path: os.truncate(path, path.stat().st_size - 100), "truncated"),
    (lambda path: os.truncate(path, 40), "truncated"),
    (set_attribute("format_version", 3), "newer release"),
    (set_attribute("us.colour", 1.0, "parameters"), "newer release"),
    (set_attribute("preset", np.bytes_("later")), "newer release"),
    (set_attribute("integrator", np.bytes_("rk4"), "parameters"), "newer release"),
    (set_attribute("axes", np.bytes_("p_c us.colour"), "sweep"), "newer release"),
    (set_attribute("fields", np.bytes_("ltd blinks"), "tasks"), "newer release"),
    (set_attribute("fields", np.bytes_("ltd"), "tasks"), "damaged"),
    (drop_parameter, "damaged"),
    (set_attribute("ring.clusters", -5, "parameters"), "damaged")])
def test_a_file_that_is_not_ours_or_not_whole_is_refused_by_every_command(results, spoil, says):
    spoil(results)
    before = results.read_bytes()
    assert says in again(results, status=2)
    other = results.with_name("other")
    for words in (["status"], ["summary"], ["plot", "-o", other], ["trace", "-o", other],
                  ["merge", "-o", other]):
        assert says in blinksweep(*words, results, status=2).stderr
    assert results.read_bytes() == before
    assert sorted(os.listdir(results.parent)) == ["a.h5", "a.yaml"]


def test_a_file_of_another_model_version_can_be_read_but_not_added_to(results, undisturbed):
    set_attribute("model_version", 0)(results)
    assert "model_version 0" in again(results, status=2)
    assert summary(results) == summary(undisturbed)


@pytest.mark.parametrize("dataset, value", [("ltd", 7), ("tasks/checksum", 7), ("status", 77)])
def test_a_damaged_record_is_reported_left_out_and_run_again(results, undisturbed, dataset, value):
    with h5py.File(results, "r+") as file:
        file[dataset][0, 1] = value
    assert "damaged" in blinksweep("status", results).stdout
    report = summary(results)
    assert [point["realizations"] for point in report["points"]] == [1, 2]
    assert any("damaged" in warning for warning in report["warnings"])
    assert "point 0 (p_c = 0.01): realization 1" in again(results)
    assert_same_bits(results, undisturbed)


def test_a_task_that_diverges_fails_alone_and_is_tried_again(tmp_path):
    results = tmp_path / "a.h5"
    write_sweep(tmp_path / "a.yaml", axes={"v_limit": [70, 500]})
    assert "granule cells diverged" in again(results, status=1)
    assert counts(results) == (2, 2, 0)
    assert blinksweep("status", results).stdout.count("v_limit = 70 mV") == 2
    assert np.isnan(datasets(results)["pc_rate"][0]).all()
    before = task_times(results)
    again(results, status=1)
    assert (task_times(results) != before).tolist() == [[1, 1], [0, 0]]
