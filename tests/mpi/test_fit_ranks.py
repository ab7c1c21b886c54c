"""A fit ends with the same answer however it is split, stopped or killed."""

import json
import random
import signal
import time

import pytest

from fits import endless_fit, fit, history, needs_optimiser, staged_fit, tasks_in, write_fit
from harness import Job, blinksweep, wait_for

pytestmark = needs_optimiser


@pytest.fixture(scope="module", params=["single", "ensemble"])
def whole(tmp_path_factory, request):
    path = tmp_path_factory.mktemp("whole") / "a.yaml"
    sweep = endless_fit(path, 150, trials=3) if request.param == "single" else staged_fit(path, 4)
    return sweep, fit(sweep), history(sweep.with_suffix(".h5"))


def test_any_number_of_ranks_gives_the_same_search(whole, tmp_path):
    sweep, report, tried = whole
    assert fit(sweep, output=tmp_path / "a.h5", ranks=3) == report
    assert history(tmp_path / "a.h5") == tried


def test_shared_granular_layers_give_the_same_search(tmp_path):
    sweep = write_fit(tmp_path / "a.yaml", {"pc.i_ext": {"from": 100, "to": 500},
                                            "pc.g_leak": {"from": 1, "to": 4}},
                      [{"measure": "first_pc_rate", "value": 80, "within": 0.1}],
                      fit={"evaluations": 25})
    assert fit(sweep, ranks=2) == fit(sweep, "--no-sharing", output=tmp_path / "b.h5")
    assert history(tmp_path / "a.h5") == history(tmp_path / "b.h5")


def test_killed_again_and_again_it_keeps_its_tasks_and_ends_the_same(whole, tmp_path):
    sweep, report, tried = whole
    results, chance = tmp_path / "a.h5", random.Random(1)
    for ranks in (None, 2, None, 3, None, 2):
        before = tasks_in(results)
        with Job("fit", sweep, "-o", results, "--threads", 1, ranks=ranks) as job:
            wait_for(lambda: tasks_in(results) > before + 20 or job.process.poll() is not None)
            seen = tasks_in(results)
            time.sleep(chance.uniform(0, 0.03))
        assert json.loads(blinksweep("status", results, "--json").stdout)["done"] >= seen - 1
    assert fit(sweep, output=results) == report
    assert history(results) == tried
    assert [path.name for path in tmp_path.iterdir()] == ["a.h5"]


@pytest.mark.parametrize("ranks", [None, 2])
def test_status_gives_the_best_so_far_and_a_signal_stops_it_in_order(tmp_path, ranks):
    sweep, results = endless_fit(tmp_path / "a.yaml", 100_000, trials=10), tmp_path / "a.h5"
    with Job("fit", sweep, "-o", results, "--threads", 1, "--write", tmp_path / "best.yaml",
             ranks=ranks) as job:
        wait_for(lambda: tasks_in(results) > 20)
        report = json.loads(blinksweep("status", results, "--json").stdout)
        assert report["running"] and not report["finished"]
        assert report["fits"][0]["best"] and report["fits"][0]["met"] is None
        assert "best so far" in blinksweep("status", results).stdout
        assert "is writing" in blinksweep("fit", sweep, "-o", results, status=2).stderr
        job.process.send_signal(signal.SIGUSR1)
        status, messages = job.finish()
    assert status == 75 and "the same command continues" in messages
    assert not (tmp_path / "best.yaml").exists()
    blinksweep("plot", results, "-o", tmp_path / "figures")


def test_a_time_limit_stops_it(tmp_path):
    sweep = endless_fit(tmp_path / "a.yaml", 100_000)
    assert not fit(sweep, "--time-limit", "2s", status=75)["finished"]
