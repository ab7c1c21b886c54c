"""Real mpirun: the same bits however the work is split."""

import os
import subprocess
from pathlib import Path

import h5py
import pytest
import xarray

from harness import (Job, assert_same_bits, blinksweep, command, counts, done_tasks, environment,
                     open_mpi, run_sweep, wait_for, write_sweep)

CORES = len(os.sched_getaffinity(0))


@pytest.fixture(scope="module")
def alone(tmp_path_factory):
    return run_sweep(tmp_path_factory.mktemp("alone"), "alone",
                     axes={"gr_go.wiring": ["cell", "cluster"], "p_c": [0.01, 0.1]})


@pytest.mark.parametrize("ranks, threads", [(1, 3), (2, 1), (2, 2), (5, 1), (10, 1)])
def test_any_ranks_and_threads_give_the_same_bits(alone, tmp_path, ranks, threads):
    result = blinksweep("run", alone.with_suffix(".yaml"), "-o", tmp_path / "a.h5", "--threads",
                        threads, ranks=ranks)
    assert_same_bits(tmp_path / "a.h5", alone)
    assert result.stdout.count("V against") == 2  # one summary, of two curves
    assert os.listdir(tmp_path) == ["a.h5"]
    with xarray.open_dataset(tmp_path / "a.h5", engine="h5netcdf") as results:
        assert results.sizes["point"] == 4


def test_the_full_network_gives_the_same_bits_on_every_instruction_set(tmp_path):
    available = blinksweep("--version").stdout.split("available: ")[1].strip(")\n").split(", ")
    assert available[-1] == "portable"
    sweep = write_sweep(tmp_path / "full.yaml", {"trials": 2, "us.rate": 500}, ring={},
                        realizations=1)
    for threads, name in enumerate(available, start=1):
        blinksweep("run", sweep, "-o", tmp_path / f"{name}.h5", "--threads", min(threads, 2),
                   env={"BLINKSWEEP_ISA": name.upper()})
        with h5py.File(tmp_path / f"{name}.h5") as file:
            assert file["runs/instruction_set"][0].decode() == name
        assert_same_bits(tmp_path / f"{name}.h5", tmp_path / f"{available[0]}.h5")


@pytest.mark.parametrize("flags", [["--set", "trails=1"], ["--no-such-flag"]])
def test_bad_input_gets_one_message(alone, tmp_path, flags):
    result = blinksweep("run", alone.with_suffix(".yaml"), "-o", tmp_path / "a.h5", *flags,
                        ranks=3, status=2)
    assert result.stderr.count("blinksweep: error") == 1
    assert not os.listdir(tmp_path)


def through_script(script, *words, ranks, cwd):
    """Has mpirun start each rank through a shell script, whose arguments are the command."""
    *mpirun, program = command(ranks=ranks)
    return subprocess.run([*mpirun, "sh", "-c", script, "sh", program, *words], cwd=cwd,
                          env=environment(), capture_output=True, text=True, timeout=120)


def test_ranks_that_cannot_reach_each_other_are_refused_with_the_cause(alone, tmp_path):
    # Each rank is left with what the mpirun of another MPI would tell it.
    foreign = ('PMI_SIZE=2 PMI_RANK=$PMIX_RANK' if open_mpi() else
               'OMPI_COMM_WORLD_SIZE=2 OMPI_COMM_WORLD_RANK=$PMI_RANK')
    script = f'exec env -i HOME="$HOME" PATH="$PATH" OMPI_MCA_pml=ob1 {foreign} "$@"'
    result = through_script(script, "run", alone.with_suffix(".yaml"), "-o", "a.h5", ranks=2,
                            cwd=tmp_path)
    assert result.returncode == 2 and result.stderr.count("blinksweep: error") == 1
    assert "mpirun started 2 ranks, but each is alone" in result.stderr
    assert not os.listdir(tmp_path)


def test_the_ranks_of_mvapichs_mpirun_are_not_taken_for_lone_runs(alone, tmp_path):
    def as_rank(rank, *words, status=0):
        return blinksweep(*words, status=status, cwd=tmp_path,
                          env={"PMI_ID": str(rank), "MV2_COMM_WORLD_SIZE": "2"})

    assert as_rank(0, "status", alone).stdout and not as_rank(1, "status", alone).stdout
    if open_mpi():  # which cannot reach the other rank
        result = as_rank(0, "run", alone.with_suffix(".yaml"), "-o", "a.h5", status=2)
        assert "mpirun started 2 ranks, but each is alone" in result.stderr


@pytest.mark.parametrize("step", ["-5", "4294967291", "4294967290"])
def test_a_batch_script_or_interactive_step_of_slurm_is_no_srun(alone, tmp_path, step):
    batch_job = {"SLURM_JOB_ID": "7", "SLURM_JOBID": "7", "SLURM_NODELIST": "n1",
                 "SLURM_PROCID": "0", "SLURM_STEP_ID": step, "SLURM_STEPID": step}
    blinksweep("run", alone.with_suffix(".yaml"), "-o", tmp_path / "a.h5", env=batch_job)
    assert_same_bits(tmp_path / "a.h5", alone)


def test_other_commands_speak_once(alone):
    assert blinksweep("status", alone, ranks=3).stdout == blinksweep("status", alone).stdout


def test_failures_on_workers_reach_the_exit_status(tmp_path):
    sweep = write_sweep(tmp_path / "a.yaml", axes={"v_limit": [500, 70]})
    blinksweep("run", sweep, "-o", tmp_path / "a.h5", ranks=4, status=1)
    assert counts(tmp_path / "a.h5") == (2, 2, 0)


def test_a_rank_that_cannot_see_the_file_ends_all_with_one_message(alone, tmp_path):
    (tmp_path / "elsewhere").mkdir()
    words = "run", alone.with_suffix(".yaml"), "-o", "a.h5"
    # Debian 13's mpirun crashes on any "A : B", so one script serves all ranks.
    move = '[ "${PMIX_RANK:-$PMI_RANK}" != 2 ] || cd elsewhere; exec "$@"'
    result = through_script(move, *words, ranks=3, cwd=tmp_path)
    assert result.returncode == 1 and result.stderr.count("blinksweep: error") == 1
    assert "rank 2" in result.stderr and "cannot see" in result.stderr
    blinksweep(*words, cwd=tmp_path)
    assert_same_bits(tmp_path / "a.h5", alone)


def test_the_coordinator_hands_out_tasks_while_it_simulates_and_idle_ranks_sleep(tmp_path):
    # Rank 0 takes the first task, which outlasts this test.
    points = [{"trials": 1 if i else 50_000, "p_c": 0.01 * (i + 1)} for i in range(5)]
    sweep = write_sweep(tmp_path / "a.yaml", realizations=1, points=points)
    with Job("run", sweep, "-o", tmp_path / "a.h5", "--threads", 1, ranks=2) as job:
        wait_for(lambda: done_tasks(tmp_path / "a.h5") == {(1, 0), (2, 0), (3, 0), (4, 0)})

        def naps():
            status = Path(f"/proc/{job.rank(1)}/status").read_text()
            return int(status.split("\nvoluntary_ctxt_switches:")[1].split()[0])

        before = naps()  # a rank that spins never gives up its core of its own accord
        wait_for(lambda: naps() > before + 200, seconds=30)


def threads_used(results):
    with h5py.File(results) as file:
        return file["runs/threads"][0]


def test_threads_follow_the_environment_or_share_the_cores(alone, tmp_path):
    words = "run", alone.with_suffix(".yaml"), "-o"
    blinksweep(*words, tmp_path / "set.h5", env={"OMP_NUM_THREADS": "3"})
    assert threads_used(tmp_path / "set.h5") == 3
    one_core = {min(os.sched_getaffinity(0))}
    blinksweep(*words, tmp_path / "pinned.h5", preexec_fn=lambda: os.sched_setaffinity(0, one_core))
    assert threads_used(tmp_path / "pinned.h5") == 1
    blinksweep(*words, tmp_path / "bare.h5")
    blinksweep(*words, tmp_path / "two.h5", ranks=2,
               mpirun_flags=["--bind-to", "none"])
    assert min(2, CORES) <= threads_used(tmp_path / "bare.h5") <= CORES
    assert threads_used(tmp_path / "two.h5") == max(1, threads_used(tmp_path / "bare.h5") // 2)


@pytest.mark.skipif(CORES < 2, reason="binding changes nothing on one core")
@pytest.mark.parametrize("policy, warned", [("hwthread", True), ("none", False)])
def test_a_binding_that_serialises_threads_is_reported(alone, tmp_path, policy, warned):
    result = blinksweep("run", alone.with_suffix(".yaml"), "-o", tmp_path / "a.h5", "--threads", 2,
                        ranks=1, mpirun_flags=["--bind-to", policy])
    assert ("--bind-to none" in result.stderr) == warned
