"""Job arrays, and the copies of release 1.1's scripts that users hold."""

import os
import shutil
from pathlib import Path

import pytest

from harness import PROGRAM, ROOT, assert_same_bits, blinksweep, counts, run_sweep
from manual import blocks, shell
from test_slurm import cluster, path_with, pytestmark, unreliable, write_script  # noqa: F401

RELEASED = Path(__file__).with_name("released")


@pytest.fixture(scope="module")
def whole(tmp_path_factory):
    return run_sweep(tmp_path_factory.mktemp("whole"), "whole", realizations=3,
                     axes={"p_c": [0.01, 0.03, 0.1]})


def logs(folder, job):
    return "".join(path.read_text() for path in folder.glob(f"slurm-{job}[_.]*out"))


def test_the_manuals_two_jobs_give_one_run_and_the_plot(cluster, whole, tmp_path):  # noqa: F811
    (tmp_path / "sweeps").mkdir()
    shutil.copy(whole.with_suffix(".yaml"), tmp_path / "sweeps/study-calibrated.yaml")
    (tmp_path / "slurm").symlink_to(cluster.scripts)
    (commands,) = [text for text in blocks(ROOT / "docs/clusters.md", "sh") if "afterany" in text]
    # With --clusters, sbatch --parsable prints the cluster's name too.
    path = path_with(tmp_path, squeue=unreliable("squeue"),
                     sbatch=f'echo "$({shutil.which("sbatch")} "$@");sandbox"')
    output = shell(commands.replace("0-7", "1-3"), tmp_path,
                   {**cluster.environment, "PATH": path, "SQUEUE_NAMES": "other"})
    assert cluster.finish(output.split()[-1].split(";")[0]) == "COMPLETED"
    assert_same_bits(tmp_path / "results.h5", whole)
    assert (tmp_path / "results-figures" / "correlation.png").stat().st_size > 10_000


def test_some_elements_of_an_array_rerun_their_own_shards(cluster, whole, tmp_path):  # noqa: F811
    parts = tmp_path / "a.h5.parts"
    words = cluster.scripts / "array.sbatch", whole.with_suffix(".yaml"), tmp_path / "a.h5"
    # A script that is told where the program is has nothing to ask squeue.
    told = {"BLINKSWEEP": str(PROGRAM), "PATH": path_with(tmp_path, squeue='touch "$0.asked"')}
    # This one is submitted from the first rank of a step, whose variables it inherits.
    job = cluster.call("srun", "--ntasks=2", "sh", "-c", '[ "$SLURM_PROCID" != 0 ] || "$@"', "sh",
                       "sbatch", "--parsable", "--array=1-5", *words, cwd=tmp_path, **told)
    assert cluster.finish(job) == "COMPLETED"
    files = sorted(os.listdir(parts))
    assert files == [*(f"{shard}-of-5.h5" for shard in range(5)), "array-range"]

    for shard in (0, 2, 4):
        (parts / f"{shard}-of-5.h5").unlink()
    jobs = [cluster.submit(*words, f"--array={some}", **told) for some in ("3", "1,5", "6")]
    assert [cluster.finish(job) for job in jobs] == ["COMPLETED", "COMPLETED", "FAILED"]
    assert "holds the shards of --array=1-5" in logs(tmp_path, jobs[2])
    assert sorted(os.listdir(parts)) == files and not (tmp_path / "squeue.asked").exists()
    assert [counts(parts / name) for name in files[:5]] == [(2, 0, 0)] * 4 + [(1, 0, 0)]


def test_released_scripts_work_where_a_batch_script_has_a_step_number(
        cluster, whole, tmp_path):  # noqa: F811
    program = write_script(tmp_path / "as-in-slurm-26.05",
                           f'SLURM_STEP_ID="${{SLURM_STEP_ID:--5}}" exec "{PROGRAM}" "$@"')

    def submit(script, name, *options):
        return cluster.submit(script, whole.with_suffix(".yaml"), tmp_path / name, *options,
                              BLINKSWEEP=str(program), MAX_REQUEUES="0")

    jobs = [submit(RELEASED / "array.sbatch", "a.h5", "--array=0-1"),
            submit(RELEASED / "sweep.sbatch", "b.h5", "--ntasks-per-node=1", "--cpus-per-task=1")]
    assert [cluster.finish(job) for job in jobs] == ["COMPLETED"] * 2
    blinksweep("merge", *tmp_path.glob("a.h5.parts/*"), "-o", tmp_path / "a.h5")
    assert_same_bits(tmp_path / "a.h5", whole)
    assert_same_bits(tmp_path / "b.h5", whole)

    # That array recorded no range, so only the whole of it says which shard an element has.
    job = submit("array.sbatch", "a.h5", "--array=1")
    assert cluster.finish(job) == "FAILED" and "whole array once more" in logs(tmp_path, job)
    job = submit("array.sbatch", "a.h5", "--array=0-1")
    assert cluster.finish(job) == "COMPLETED" and logs(tmp_path, job).count("is complete") == 2
