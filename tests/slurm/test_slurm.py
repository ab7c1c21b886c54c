"""The batch scripts, as they are, on a real two-node SLURM cluster."""

import os
import pty
import shlex
import shutil
import signal
import subprocess
import time
from pathlib import Path

import h5py
import pytest

from fits import fit, needs_optimiser, staged_fit, tasks_in
from harness import (PROGRAM, ROOT, assert_same_bits, counts, done_tasks, rank_process, run_sweep,
                     summary, wait_for, write_sweep)

pytestmark = [
    pytest.mark.slurm,
    pytest.mark.skipif(os.geteuid() != 0, reason="the SLURM sandbox needs root"),
    pytest.mark.skipif(not (shutil.which("slurmctld") and shutil.which("munged")),
                       reason="the SLURM sandbox needs the packages slurm-wlm and munge")]


class Cluster:
    def __init__(self, environment, checkout):
        """The scripts are not told where the program is: they find it beside their originals."""
        self.environment = {name: text for name, text in environment.items()
                            if name != "BLINKSWEEP"}
        self.scripts = shutil.copytree(ROOT / "slurm", checkout / "slurm")
        (checkout / "build").mkdir()
        (checkout / "build" / "blinksweep").symlink_to(PROGRAM)

    def call(self, *words, cwd=None, **variables):
        return subprocess.run([str(word) for word in words], env={**self.environment, **variables},
                              cwd=cwd, check=True, capture_output=True, text=True).stdout.strip()

    def submit(self, script, sweep, results, *options, flags=(), **variables):
        return self.call("sbatch", "--parsable", *options, self.scripts / script, sweep, results,
                         *flags, cwd=results.parent, **variables)

    def field(self, job, name):
        return self.call("scontrol", "show", "job", job).split(f" {name}=")[1].split()[0]

    def rank(self, job, number):
        return rank_process(number, SLURM_CONF=self.environment["SLURM_CONF"], SLURM_JOB_ID=job)

    def hurry(self, job):
        # A requeued job otherwise waits until the scheduler next looks. Started before its
        # time, it would meet the revoked credential of its last run.
        # Until it is pending again, its eligible time is still that of the last run.
        if (self.field(job, "JobState") == "PENDING"
                and self.field(job, "EligibleTime") < time.strftime("%Y-%m-%dT%H:%M:%S")):
            subprocess.run(["scontrol", "update", f"JobId={job}", "StartTime=now"],
                           env=self.environment, capture_output=True)

    def finish(self, job):
        """Waits until the queue is empty, and returns the job's state."""
        def empty():
            self.hurry(job)
            return not self.call("squeue", "--noheader")

        wait_for(empty, seconds=400, pause=0.5)
        return self.field(job, "JobState")


@pytest.fixture(scope="module")
def cluster(tmp_path_factory):
    # The sandbox lives until its input closes.
    with subprocess.Popen([Path(__file__).with_name("slurm-sandbox"), "sh", "-c",
                           r"env -0; printf '\0'; cat"], stdin=subprocess.PIPE,
                          stdout=subprocess.PIPE) as sandbox:
        text = b""
        while not text.endswith(b"\0\0"):
            more = sandbox.stdout.read1()
            assert more, "the cluster did not start"
            text += more
        yield Cluster(dict(entry.split("=", 1) for entry in text.decode().split("\0") if entry),
                      tmp_path_factory.mktemp("my checkout"))


@pytest.fixture(scope="module")
def whole(tmp_path_factory):
    return run_sweep(tmp_path_factory.mktemp("whole"), "whole", realizations=8,
                     parameters={"trials": 60}, axes={"p_c": [0.01, 0.03, 0.1]})


ENDLESS = "--set", "trials=50000", "--set", "measure.bin_width=500", "--set", "realizations=1"


def write_script(path, text):
    path.write_text(f"#!/bin/sh\n{text}\n")
    path.chmod(0o755)
    return path


def path_with(folder, **scripts):
    """A PATH on which these scripts stand for the commands of their names."""
    for name, text in scripts.items():
        write_script(folder / name, text)
    return f"{folder}:{os.environ['PATH']}"


def unreliable(name):
    """A script that fails, works, answers with nothing, works, and so on."""
    return (f'echo >>"$0.calls"; case $(($(wc -l <"$0.calls") % 4)) in 1) exit 1 ;; 3) exit ;; esac'
            f'\nexec {shutil.which(name)} "$@"')


def start_sweep(cluster, whole, results, *options, **variables):
    job = cluster.submit("sweep.sbatch", whole.with_suffix(".yaml"), results, *options, **variables)
    wait_for(lambda: done_tasks(results))
    return job


def test_a_warned_job_requeues_itself_despite_a_busy_controller(cluster, whole, tmp_path,
                                                                tmp_path_factory):
    results = tmp_path / "my results.h5"
    busy = path_with(tmp_path_factory.mktemp("commands"), squeue=unreliable("squeue"),
                     scontrol=unreliable("scontrol"))
    job = start_sweep(cluster, whole, results, PATH=busy, SQUEUE_PARTITION="urgent")
    cluster.call("scancel", "--batch", "--signal=USR1", job)
    assert cluster.finish(job) == "COMPLETED"
    assert cluster.field(job, "Restarts") == "1" and cluster.field(job, "NumNodes") == "2"
    assert_same_bits(results, whole)
    with h5py.File(results) as file:
        assert list(file["runs/ranks"][:3]) == [4, 4, 0] and file["runs/threads"][0] == 2
    assert sorted(os.listdir(tmp_path)) == ["my results.h5", f"slurm-{job}.out"]


@needs_optimiser
def test_a_fit_of_members_is_requeued_and_ends_with_the_same_answer(cluster, tmp_path):
    sweep = staged_fit(tmp_path / "whole.yaml", 4, parameters={"trials": 40})
    results = tmp_path / "a.h5"
    sweep.write_text(sweep.read_text().replace("\nfit:", "\nFit:"))
    job = cluster.submit("sweep.sbatch", sweep, results, flags=["--write", "best.yaml"])
    wait_for(lambda: tasks_in(results))
    cluster.call("scancel", "--batch", "--signal=USR1", job)
    assert cluster.finish(job) == "COMPLETED" and cluster.field(job, "Restarts") == "1"
    assert summary(results) == fit(sweep)
    assert "members:" in (tmp_path / "best.yaml").read_text()


def test_a_step_that_exits_0_without_running_is_no_success(cluster, whole, tmp_path):
    program = write_script(tmp_path / "idle-under-srun",
                           f'[ -n "$SLURM_STEP_ID" ] || exec "{PROGRAM}" "$@"')
    job = cluster.submit("sweep.sbatch", whole.with_suffix(".yaml"), tmp_path / "a.h5",
                         flags=["--set", "trials=5000"], MAX_REQUEUES="0",
                         BLINKSWEEP=str(program))
    assert cluster.finish(job) == "FAILED"
    assert cluster.field(job, "ExitCode") == "75:0"


def test_a_job_that_loses_a_rank_requeues_itself_and_finishes(cluster, whole, tmp_path):
    job = start_sweep(cluster, whole, tmp_path / "a.h5")
    os.kill(cluster.rank(job, 2), signal.SIGKILL)
    assert cluster.finish(job) == "COMPLETED"
    assert cluster.field(job, "Restarts") == "1"
    assert_same_bits(tmp_path / "a.h5", whole)


def test_requeues_are_bounded_and_need_no_answer_from_squeue(cluster, whole, tmp_path):
    job = start_sweep(cluster, whole, tmp_path / "a.h5", MAX_REQUEUES="0", BLINKSWEEP=str(PROGRAM),
                      PATH=path_with(tmp_path, squeue="exit 1", sleep="exit"))
    cluster.call("scancel", "--signal=USR1", job)  # this reaches the ranks, not the script
    assert cluster.finish(job) == "FAILED"
    assert cluster.field(job, "Restarts") == "0"
    log = (tmp_path / f"slurm-{job}.out").read_text()
    assert "stopped by SIGUSR1" in log and "unfinished after 0 requeues" in log
    assert "squeue gave no answer" in log


def start_endless_sweep(cluster, whole, results, *options, **variables):
    job = cluster.submit("sweep.sbatch", whole.with_suffix(".yaml"), results, *options,
                         "--ntasks-per-node=1", "--cpus-per-task=1", flags=ENDLESS, **variables)
    log = results.with_name(f"slurm-{job}.out")
    wait_for(lambda: log.exists() and "running " in log.read_text(), pause=0.1)
    return job, log


@pytest.mark.parametrize("partition", ["debug", "grace"])
def test_only_the_scripts_own_requeues_are_counted(cluster, whole, tmp_path, partition):
    job, log = start_endless_sweep(cluster, whole, tmp_path / "a.h5", f"--partition={partition}",
                                   MAX_REQUEUES="1")
    cluster.call("srun", "--partition=urgent", "--nodes=2", "--cpus-per-task=4", "true")
    for runs in (2, 3):
        wait_for(lambda: cluster.hurry(job) or log.read_text().count("running ") == runs, pause=0.5)
        cluster.call("scancel", "--batch", "--signal=USR1", job)
    assert cluster.finish(job) == "FAILED"
    assert cluster.field(job, "Restarts") == "2"
    assert "unfinished after 1 requeues" in log.read_text()


def test_an_early_warning_leaves_the_stop_to_the_programs_own_limit(cluster, whole, tmp_path):
    job, log = start_endless_sweep(cluster, whole, tmp_path / "a.h5", "--time=1", MAX_REQUEUES="0",
                                   SLURM_TIME_FORMAT="relative")
    cluster.call("scancel", "--batch", "--signal=USR1", job)
    assert cluster.finish(job) == "FAILED"
    assert "stopped by the time limit" in log.read_text()


def test_a_refused_requeue_says_how_to_go_on(cluster, whole, tmp_path):
    job, log = start_endless_sweep(cluster, whole, tmp_path / "a.h5", "--no-requeue")
    cluster.call("scancel", "--batch", "--signal=USR1", job)
    assert cluster.finish(job) == "FAILED"
    assert "refused the requeue; submit the same command" in log.read_text()
    assert sorted(os.listdir(tmp_path)) == ["a.h5", log.name]


def test_a_cancelled_job_stays_cancelled(cluster, whole, tmp_path):
    job = start_sweep(cluster, whole, tmp_path / "a.h5")
    cluster.call("scancel", job)
    assert cluster.finish(job) == "CANCELLED"
    assert counts(tmp_path / "a.h5")[2] > 0


def test_bad_input_is_not_requeued(cluster, whole, tmp_path):
    job = cluster.submit("sweep.sbatch", whole.with_suffix(".yaml"), tmp_path / "a.h5",
                         flags=["--set", "trails=1"])
    assert cluster.finish(job) == "FAILED"
    assert (cluster.field(job, "ExitCode"), cluster.field(job, "Restarts")) == ("2:0", "0")
    assert (tmp_path / f"slurm-{job}.out").read_text().count("did you mean") == 1


def test_a_script_given_by_a_relative_path_finds_the_program(cluster, whole, tmp_path):
    job = cluster.call("sbatch", "--parsable", f"--chdir={tmp_path}", "slurm/sweep.sbatch",
                       whole.with_suffix(".yaml"), "a.h5", "--set", "trials=1",
                       cwd=cluster.scripts.parent)
    assert cluster.finish(job) == "COMPLETED"
    assert counts(tmp_path / "a.h5") == (24, 0, 0)


def test_the_ranks_get_the_scripts_modules_under_export_none(cluster, whole, tmp_path):
    program = write_script(tmp_path / "needs-module", f'[ "$LOADED" ] && exec "{PROGRAM}" "$@"')
    modules = {"LOADED": "yes", "BLINKSWEEP": str(program),
               **{name: text for name, text in cluster.environment.items() if "OMPI_" in name}}
    lines = "".join(f"export {name}={shlex.quote(text)}\n" for name, text in modules.items())
    script = tmp_path / "site.sbatch"
    script.write_text((cluster.scripts / "sweep.sbatch").read_text().replace(
        "# ---- Site settings", lines + "# ---- Site settings"))
    # This is no fit, and it is a valid sweep only with its --set.
    sweep = write_sweep(tmp_path / "a.yaml", {"isi": 0}, **{"x-note": "best fit: see my notes"})
    job = cluster.submit(script, sweep, tmp_path / "a.h5", "--export=NONE",
                         flags=["--no-sharing", "--set=isi=500"])
    assert cluster.finish(job) == "COMPLETED"
    assert counts(tmp_path / "a.h5") == (2, 0, 0)


def short_run(whole, results):
    return [str(PROGRAM), "run", str(whole.with_suffix(".yaml")), "-o", results, "--set=trials=1"]


def test_ranks_that_srun_starts_without_pmix_are_refused_with_the_cause(cluster, whole, tmp_path):
    result = subprocess.run(["srun", "--mpi=none", "--ntasks=2", *short_run(whole, "a.h5")],
                            env=cluster.environment, cwd=tmp_path, capture_output=True, text=True)
    assert result.returncode != 0 and not os.listdir(tmp_path)
    # Open MPI 4 stops before the program can, with its own words.
    assert (result.stderr.count("srun started 2 ranks, but each is alone") == 1
            or 'direct launched using "srun"' in result.stderr)


@pytest.mark.parametrize("flags", [["--mpi=none"], ["--mpi=pmix"],
                                   ["--mpi=none", "--pty", "--ntasks=2"],
                                   ["--mpi=pmix", "--pty", "--ntasks=2"]], ids=" ".join)
def test_lone_runs_work_in_a_shell_that_srun_started(cluster, whole, tmp_path, flags):
    typed = " && ".join(shlex.join([*short_run(whole, name), "-q"]) for name in ("a.h5", "b.h5"))
    keyboard, terminal = pty.openpty()
    os.write(keyboard, f"{typed}; exit\n".encode())
    with subprocess.Popen(["srun", *flags, "bash", "--norc"], env=cluster.environment, cwd=tmp_path,
                          stdin=terminal, stdout=terminal) as srun:
        try:
            assert srun.wait(timeout=120) == 0
        finally:
            srun.terminate()
            os.close(keyboard)
            os.close(terminal)
    assert counts(tmp_path / "a.h5") == counts(tmp_path / "b.h5") == (24, 0, 0)
