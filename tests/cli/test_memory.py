"""Networks that are too large, and runs that find too little memory."""

import json
import os
import resource

import pytest

from harness import blinksweep, counts, write_sweep

WIDE = {"ring.clusters": 100_000, "ring.cluster_size": 6, "go_gr.reach": 10_000,
        "go_gr.glomeruli": 16, "p_c": 1}


def address_space(megabytes):
    """The options that run the program as under `ulimit -v`."""
    limit = (int(megabytes * 1e6),) * 2
    return {"preexec_fn": lambda: resource.setrlimit(resource.RLIMIT_AS, limit)}


@pytest.mark.parametrize("words", [["plan"], ["run", "-o", "a.h5"]], ids=["plan", "run"])
def test_too_many_contacts_are_refused_by_their_limit(tmp_path, words):
    sweep = write_sweep(tmp_path / "a.yaml", WIDE, ring={})
    message = blinksweep(*words, sweep, cwd=tmp_path, status=2, **address_space(1000)).stderr
    assert "64.0 billion contacts" in message and "limit of 50 billion" in message
    assert os.listdir(tmp_path) == ["a.yaml"]


@pytest.mark.parametrize("changes", [
    {"go_gr.reach": 7000}, {"go_gr.reach": 40, "gr_go.reach": 10_000, "gr_go.wiring": "cell"}],
    ids=["inhibition", "excitation"])
def test_a_small_machine_can_plan_a_widely_wired_network_for_a_large_one(tmp_path, changes):
    sweep = write_sweep(tmp_path / "a.yaml", {**WIDE, **changes}, ring={}, realizations=1)
    result = blinksweep("plan", sweep, "--json", **address_space(1000))
    assert json.loads(result.stdout)["memory_bytes"] > 1e9
    assert "too little for one rank" in result.stderr


# A step of this burst brings each block of 64,000 cells 6.4 million spikes, a word for each.
BURST = {"ring.clusters": 128, "ring.cluster_size": 1000, "gr_pc.reach": 50, "mf_gr.fibres": 20,
         "trials": 1, "preparation": 0, "cs.transient_duration": 1, "cs.background_rate": 0,
         "cs.sustained_rate": 0}


def test_the_estimate_counts_the_scratch_for_the_busiest_step_of_any_phase(tmp_path):
    def estimate(rate):
        fixed = {name: value for name, value in BURST.items() if name != "trials"}
        sweep = write_sweep(tmp_path / "a.yaml", {**fixed, "cs.transient_rate": 0}, ring={},
                            realizations=1, protocol=[
                                {"name": "calm", "trials": 1},
                                {"name": "burst", "trials": 1, "cs.transient_rate": rate}])
        return json.loads(blinksweep("plan", sweep, "--json").stdout)["memory_bytes"]

    scratch = 4 * 64_000 * 10 * 10_000 / 1000
    assert scratch <= estimate(10_000) - estimate(0) < 1.1 * scratch


@pytest.mark.parametrize("threads", [1, 2])
def test_a_lack_of_memory_in_a_thread_fails_the_task_with_a_message(tmp_path, threads):
    sweep = write_sweep(tmp_path / "a.yaml", {**BURST, "cs.transient_rate": 10_000}, ring={},
                        realizations=1)
    results = tmp_path / "a.h5"

    def run(megabytes):
        # With one pool for all threads, the room that is needed does not vary from run to run.
        return blinksweep("run", sweep, "-o", results, "--threads", threads, "--quiet", status=None,
                          env={"MALLOC_ARENA_MAX": "1"}, timeout=120, **address_space(megabytes))

    # What the libraries take depends on the system. The scratch of 26 MB is allocated last, so it
    # is what fails just below the least room that will do.
    too_little, enough, failure = 0, 4096, None
    while enough - too_little > 8:
        middle = (too_little + enough) // 2
        results.unlink(missing_ok=True)
        result = run(middle)
        if result.returncode == 0:
            enough = middle
        else:
            too_little, failure = middle, result
    assert failure.returncode == 1 and "failed: out of memory" in failure.stderr
    assert run(4096).returncode == 0 and counts(results) == (1, 0, 0)
