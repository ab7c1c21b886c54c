"""A stranger's routes to the program: a clone, an installed prefix and a .deb."""

import os
import shutil
import subprocess
import sys

import pytest

from harness import ROOT, environment
from python_use import assert_package_works

pytestmark = pytest.mark.package


def call(*words, env=None, **options):
    result = subprocess.run([str(word) for word in words], capture_output=True, text=True,
                            env=environment(**(env or {})), **options)
    assert result.returncode == 0, result.stdout + result.stderr
    return result.stdout


@pytest.fixture(scope="module")
def built(tmp_path_factory):
    """A moved prefix and a package, from a clone that is then deleted."""
    folder = tmp_path_factory.mktemp("built")
    clone = folder / "clone"
    call("git", "clone", f"file://{ROOT}", clone)
    call("cmake", "-B", "build", "-DCMAKE_DISABLE_FIND_PACKAGE_GTest=ON", cwd=clone)
    call("cmake", "--build", "build", "--parallel", len(os.sched_getaffinity(0)), cwd=clone)
    call("cmake", "--install", "build", "--prefix", folder / "first", cwd=clone)
    call("cpack", "--config", "build/CPackConfig.cmake", "-B", folder, cwd=clone)
    call("cmake", "-B", "build", "-DBLINKSWEEP_FIT=OFF", cwd=clone)
    call("cmake", "--build", "build", "--parallel", len(os.sched_getaffinity(0)), cwd=clone)
    shutil.copy(clone / "build/blinksweep", folder / "without-optimiser")
    shutil.rmtree(clone)
    (folder / "first").rename(folder / "moved prefix")
    return folder


def run_the_main_job(prefix, folder):
    program = prefix / "bin/blinksweep"
    assert call("git", "rev-parse", "--short=12", "HEAD", cwd=ROOT) in call(program, "--version")
    call("mpirun", "--oversubscribe", "-np", 2, program, "run",
         prefix / "share/blinksweep/sweeps/quickstart.yaml", "-o", "a.h5", "--set", "trials=2",
         cwd=folder)
    call(program, "plot", "a.h5", "-o", "figures", cwd=folder)
    assert (folder / "figures/correlation.png").stat().st_size > 10_000
    assert os.access(prefix / "share/blinksweep/slurm/sweep.sbatch", os.X_OK)
    assert (prefix / "share/bash-completion/completions/blinksweep").exists()
    assert_package_works(prefix / "lib/python3/dist-packages", program, folder)


def test_an_installed_prefix_can_be_moved(built, tmp_path):
    run_the_main_job(built / "moved prefix", tmp_path)


def test_a_build_without_the_optimiser_runs_sweeps_and_says_what_a_fit_needs(built, tmp_path):
    program, example = built / "without-optimiser", ROOT / "sweeps/fit-rates.yaml"
    assert "optimiser: none" in call(program, "--version") and "pagmo" not in call("ldd", program)
    call(program, "run", ROOT / "sweeps/sample-granular.yaml", "-o", tmp_path / "a.h5", "--set",
         "sample.count=2")
    refusal = subprocess.run([program, "fit", example, "-o", tmp_path / "fit.h5"], text=True,
                             capture_output=True, env=environment())
    assert refusal.returncode == 1 and "libpagmo-dev" in refusal.stderr
    call(built / "moved prefix/bin/blinksweep", "fit", example, "-o", tmp_path / "fit.h5", "--set",
         "fit.evaluations=2")
    assert "best of 2 evaluations" in call(program, "status", tmp_path / "fit.h5")


def test_this_compilers_build_gives_the_known_bits(built):
    """CI sets CXX, so that these come from Clang."""
    call(sys.executable, "-m", "pytest", "tests/cli/test_golden.py", "tests/cli/test_format_1.py",
         "tests/mpi/test_ranks.py", "-k", "golden or format_1 or same_bits", cwd=ROOT,
         env={"BLINKSWEEP": str(built / "moved prefix/bin/blinksweep")})


def test_the_deb_names_its_dependencies_and_works(built, tmp_path):
    (package,) = built.glob("*.deb")
    depends = call("dpkg-deb", "--field", package, "Depends")
    for name in ("libhdf5-openmpi", "libhwy", "libyaml-cpp", "libmuparser", "libpagmo",
                 "openmpi-bin", "python3-matplotlib", "python3-xarray"):
        assert name in depends
    assert "Inst blinksweep" in call("apt-get", "install", "--simulate", package)
    call("dpkg-deb", "--extract", package, tmp_path / "root")
    run_the_main_job(tmp_path / "root/usr", tmp_path)
