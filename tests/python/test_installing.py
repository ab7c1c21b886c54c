"""The Python package installs with pip and with CMake. tests/package has the .deb."""

import re
import shutil
import subprocess
import sys

import pytest

import blinksweep
from harness import PROGRAM, ROOT
from python_use import assert_package_works


def call(*words, **options):
    result = subprocess.run(list(map(str, words)), capture_output=True, text=True, **options)
    assert result.returncode == 0, result.stdout + result.stderr


@pytest.mark.parametrize("source", [".", "git+file://{}"])
def test_pip_installs_it_from_a_clone_and_from_a_git_url(tmp_path, source):
    clone = tmp_path / "clone"
    shutil.copytree(ROOT / "analysis", clone / "analysis")
    for name in ("pyproject.toml", "setup.cfg", "README.md", "LICENSE", ".gitignore"):
        shutil.copy(ROOT / name, clone)
    for words in (["init"], ["add", "."], ["commit", "-m", "Add the package"]):
        call("git", "-c", "user.name=test", "-c", "user.email=test@example.invalid", *words,
             cwd=clone)
    # With the system's setuptools, and no network.
    call(sys.executable, "-m", "pip", "install", "--no-build-isolation", "--no-deps", "--no-index",
         "--no-compile", "--target", tmp_path / "site", source.format(clone), cwd=clone)
    assert not (clone / "build").exists()
    shutil.rmtree(clone)
    assert_package_works(tmp_path / "site", PROGRAM, tmp_path)


def test_cmake_installs_it_where_the_prefixs_python_looks(tmp_path):
    if not (PROGRAM.parent / "cmake_install.cmake").exists():
        pytest.skip("the program is not in its build folder")
    prefix = tmp_path / "environment"
    call(sys.executable, "-m", "venv", "--without-pip", prefix)
    call("cmake", "--install", PROGRAM.parent, "--prefix", prefix)
    call(prefix / "bin/python3", "-I", "-c", "import blinksweep")
    (packages,) = prefix.glob("lib/python3*/site-packages")
    assert_package_works(packages, prefix / "bin/blinksweep", tmp_path)


def test_the_package_and_the_citation_have_the_programs_version():
    assert re.search(r"VERSION (\S+)\n", (ROOT / "CMakeLists.txt").read_text().split("project(")[1]
                     )[1] == blinksweep.__version__
    assert f"\nversion: {blinksweep.__version__}\n" in (ROOT / "CITATION.cff").read_text()
