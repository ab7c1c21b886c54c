"""Points that share a granular layer, through the real program."""

import json
import signal

import h5py
import pytest

from harness import (Job, assert_same_bits, blinksweep, counts, datasets, done_tasks, run_sweep,
                     wait_for, write_sweep)

SWEEP = {"realizations": 3, "parameters": {"us.rate": 300},
         "axes": {"isi": [250, 500, 750], "p_c": [0.01, 0.1], "trials": [4, 2],
                  "measure.kernel_width": [5, 10]}}


@pytest.fixture(scope="module")
def alone(tmp_path_factory):
    return run_sweep(tmp_path_factory.mktemp("alone"), "alone", "--no-sharing", **SWEEP)


def run(alone, results, *flags, **options):
    return blinksweep("run", alone.with_suffix(".yaml"), "-o", results, *flags, **options).stderr


@pytest.mark.parametrize("ranks, threads, simulations", [(None, 1, 6), (None, 3, 6), (4, 1, 8)])
def test_shared_runs_give_the_bits_of_single_ones(alone, tmp_path, ranks, threads, simulations):
    messages = run(alone, tmp_path / "a.h5", "--threads", threads, ranks=ranks)
    assert f"they share {simulations} granular simulations" in messages
    assert_same_bits(tmp_path / "a.h5", alone)
    blinksweep("trace", tmp_path / "a.h5", "--point", 19, "-o", tmp_path / "trace.h5")


def test_no_sharing_turns_it_off(alone, tmp_path):
    assert "they share" not in run(alone, tmp_path / "a.h5", "--no-sharing", "--threads", 1)


def test_an_extension_shares_among_the_new_tasks(alone, tmp_path):
    run(alone, tmp_path / "a.h5", "--set", "axes.isi=[250]", "--set", "realizations=2")
    assert "they share 6 granular" in run(alone, tmp_path / "a.h5")
    assert_same_bits(tmp_path / "a.h5", alone)


def test_plan_counts_the_saving(alone):
    plan = json.loads(blinksweep("plan", alone.with_suffix(".yaml"), "--json").stdout)
    assert (plan["tasks"], plan["jobs"]) == (72, 6) and 1 < plan["saving"] < 12
    assert "6 granular simulations" in blinksweep("plan", alone.with_suffix(".yaml")).stdout


def test_a_readout_that_diverges_fails_alone(tmp_path):
    results = run_sweep(tmp_path, "a", axes={"pc.i_ext": [-1e6, 250]}, status=1)
    assert counts(results) == (2, 2, 0)
    expected = datasets(run_sweep(tmp_path, "b"))["cn_rate"][0]
    assert datasets(results)["cn_rate"][1].tobytes() == expected.tobytes()


def test_a_short_point_is_kept_while_its_job_goes_on(tmp_path):
    sweep = write_sweep(tmp_path / "a.yaml", realizations=1, ring={}, axes={"trials": [2, 5000]})
    with Job("run", sweep, "-o", tmp_path / "a.h5") as job:
        assert wait_for(lambda: done_tasks(tmp_path / "a.h5")) == {(0, 0)}
        job.process.send_signal(signal.SIGUSR1)
        status, messages = job.finish()
    assert status == 75 and "they share 1 granular" in messages and "1 task finished" in messages


def test_shards_of_whole_realizations_keep_the_saving(alone, tmp_path):
    parts = [tmp_path / f"{index}.h5" for index in range(2)]
    for index, part in enumerate(parts):
        messages = run(alone, part, "--shard", f"{index}/2", "--shard-by", "realization")
        assert f"they share {4 - 2 * index} granular" in messages
    assert {realization for _, realization in done_tasks(parts[0])} == {0, 2}
    assert counts(parts[1]) == (24, 0, 0)
    with h5py.File(parts[0]) as file:
        assert file.attrs["shard_by"] == b"realization"
    assert "by realization, not" in run(alone, parts[0], "--shard", "0/2", status=2)
    blinksweep("merge", *parts, "-o", tmp_path / "all.h5")
    assert_same_bits(tmp_path / "all.h5", alone)


def test_shards_of_tasks_say_what_they_lose(tmp_path):
    def messages(axes):
        sweep = write_sweep(tmp_path / "a.yaml", {"trials": 1}, ring={}, realizations=3, axes=axes)
        return blinksweep("run", sweep, "-o", tmp_path / f"{[*axes][0]}.h5", "--shard",
                          "0/3").stderr

    assert "--shard-by realization" in messages({"isi": [250, 500, 750]})
    assert "--shard-by" not in messages({"p_c": [0.01, 0.03, 0.1]})


def test_shard_by_needs_a_shard(alone, tmp_path):
    assert "needs --shard" in run(alone, tmp_path / "a.h5", "--shard-by", "realization", status=2)
