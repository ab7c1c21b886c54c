"""The tutorial's last step. tests/cli/test_manual.py runs the others."""

from harness import blinksweep, counts
from manual import TUTORIAL, blocks, shell, start_tutorial
from test_slurm import cluster, pytestmark  # noqa: F401


def test_the_tutorials_job_extends_its_file(cluster, tmp_path):  # noqa: F811
    start_tutorial(tmp_path)
    blinksweep("run", "delay.yaml", "-o", "delay.h5", "--threads", 1, cwd=tmp_path)
    (submission,) = [block for block in blocks(TUTORIAL, "sh") if block.startswith("sbatch")]
    job = shell(submission, tmp_path, cluster.environment).split()[-1]
    assert cluster.finish(job) == "COMPLETED"
    assert counts(tmp_path / "delay.h5") == (48, 0, 0)
    assert "running 24 tasks of 48 on 8 ranks" in (tmp_path / f"slurm-{job}.out").read_text()
