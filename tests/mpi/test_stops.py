"""Real signals, kills and second writers."""

import json
import math
import os
import random
import signal
import time

import h5py
import pytest

from harness import (Job, assert_same_bits, blinksweep, counts, done_tasks, run_sweep, summary,
                     wait_for, write_sweep)


@pytest.fixture
def endless(tmp_path):
    """Two quick tasks, and two that outlast any test."""
    sweep = write_sweep(tmp_path / "a.yaml", {"ring.cluster_size": 100, "measure.bin_width": 500},
                        realizations=1, axes={"trials": [1, 2, 50_000, 50_001]})
    return "run", sweep, "-o", tmp_path / "a.h5", "--threads", 1


def wait_for_the_long_tasks(results):
    wait_for(lambda: len(done_tasks(results)) == 2)


def assert_closed_in_order(results):
    assert counts(results) == (2, 0, 2)
    with h5py.File(results) as file:
        assert not math.isnan(file["runs/ended"][0])
    assert sorted(os.listdir(results.parent)) == ["a.h5", "a.yaml"]


@pytest.mark.parametrize("stop", [signal.SIGTERM, signal.SIGINT, signal.SIGUSR1])
@pytest.mark.parametrize("ranks", [None, 2])
def test_a_signal_stops_the_run_with_the_file_closed(endless, tmp_path, stop, ranks):
    with Job(*endless, ranks=ranks) as job:
        wait_for_the_long_tasks(tmp_path / "a.h5")
        job.process.send_signal(stop)
        status, messages = job.finish()
        wait_for(lambda: not job.processes())
    if ranks is None or stop == signal.SIGUSR1:  # mpirun answers the others with its own status
        assert status == 75 and f"stopped by {stop.name}" in messages
    assert_closed_in_order(tmp_path / "a.h5")


def test_a_signal_to_one_worker_stops_all(endless, tmp_path):
    with Job(*endless, ranks=2) as job:
        wait_for_the_long_tasks(tmp_path / "a.h5")
        os.kill(job.rank(1), signal.SIGTERM)
        assert job.finish()[0] == 75
    assert_closed_in_order(tmp_path / "a.h5")


@pytest.mark.parametrize("ranks", [None, 2])
def test_the_time_limit_stops_a_running_task(tmp_path, ranks):
    sweep = write_sweep(tmp_path / "a.yaml", {"trials": 50_000, "measure.bin_width": 500})
    result = blinksweep("run", sweep, "-o", tmp_path / "a.h5", "--time-limit", "2s", ranks=ranks,
                        status=75)
    assert "needs a limit longer than one task" in result.stderr
    assert counts(tmp_path / "a.h5") == (0, 0, 2)


def test_no_task_starts_that_cannot_finish(endless, tmp_path):
    # Starting one would run into the harness's own time-out, which is shorter than this limit.
    blinksweep(*endless, "--time-limit", "100s", status=75, timeout=90)
    assert_closed_in_order(tmp_path / "a.h5")


@pytest.mark.parametrize("victim", [0, 1])
def test_when_one_rank_is_killed_all_end(endless, tmp_path, victim):
    with Job(*endless, ranks=3) as job:
        wait_for_the_long_tasks(tmp_path / "a.h5")
        os.kill(job.rank(victim), signal.SIGKILL)
        assert job.finish()[0] != 0
        wait_for(lambda: not job.processes())
    assert counts(tmp_path / "a.h5") == (2, 0, 2)


def test_during_a_run_readers_work_and_writers_are_refused(endless, tmp_path):
    results = tmp_path / "a.h5"
    with Job(*endless, ranks=2) as job:
        wait_for_the_long_tasks(results)
        report = json.loads(blinksweep("status", results, "--json").stdout)
        assert report["running"] and report["seconds_left"] > 0
        assert "2 of 4 tasks are missing" in summary(results)["warnings"][0]
        (tmp_path / "link.h5").symlink_to(results)
        by_link = [*endless[:3], tmp_path / "link.h5"]
        for words in (endless, by_link, ["merge", results, "-o", results]):
            assert "another job is writing" in blinksweep(*words, status=2).stderr
        assert job.process.poll() is None
    assert (tmp_path / "a.h5.lock").exists()
    assert not json.loads(blinksweep("status", results, "--json").stdout)["running"]
    blinksweep(*endless, "--time-limit", "0.001s", status=75)


def test_kills_at_random_moments_lose_nothing_finished(tmp_path, request):
    """Each run asks for more than the last, so kills fall in creation and extension too."""
    chance = random.Random(20061493)
    sweep = {"parameters": {"trials": 2}, "axes": {"p_c": [0.01, 0.1]}}
    whole = run_sweep(tmp_path, "whole", realizations=180, **sweep)
    results = tmp_path / "killed.h5"
    words = "run", whole.with_suffix(".yaml"), "-o", results, "--threads", 1
    lock = tmp_path / "killed.h5.lock"
    seen = {"while building the file": 0, "among the tasks": 0, "after the last task": 0}

    for kill in range(request.config.getoption("--kills")):
        stage = kill % 6 + 1
        before = done_tasks(results)
        lock.unlink(missing_ok=True)  # so that its return marks the start of the writing
        with Job(*words, "--set", f"realizations={30 * stage}", ranks=chance.choice([None, 2, 3])):
            wait_for(lock.exists, pause=0.0005)
            time.sleep(0.3 * chance.random() ** 3)
        after = done_tasks(results)
        assert before <= after
        if results.exists():
            assert counts(results)[:2] == (len(after), 0)  # every checksum holds
        building = (tmp_path / "killed.h5.building").exists()
        seen[list(seen)[0 if building else 1 if len(after) < 60 * stage else 2]] += 1
        if stage == 6:
            blinksweep(*words, "--quiet", ranks=2)
            assert_same_bits(results, whole)
            results.unlink()
    print("kills:", seen)
    assert seen["among the tasks"] > 0
