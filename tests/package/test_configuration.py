"""What CMake and the scripts make of a machine's libraries."""

import hashlib
import json
import os
import shlex
import shutil
import subprocess
from pathlib import Path

import pytest

from harness import ROOT, configure, failed_configuration

pytestmark = pytest.mark.package


def test_a_missing_package_stops_cmake_with_what_to_install(tmp_path):
    message = failed_configuration(tmp_path, "-DCMAKE_DISABLE_FIND_PACKAGE_hwy=ON",
                                   "-DCMAKE_DISABLE_FIND_PACKAGE_yaml-cpp=ON")
    assert "install libhwy-dev" in message and "install libyaml-cpp-dev" in message


def test_a_missing_optimiser_is_named_and_stops_nothing(tmp_path):
    status, message = configure(tmp_path, "-DCMAKE_DISABLE_FIND_PACKAGE_pagmo=ON")
    assert status == 0 and "libpagmo-dev" in message
    assert "no_pagmo" in (tmp_path / "build/compile_commands.json").read_text()


def test_the_systems_optimiser_works_in_a_build_for_this_processor(tmp_path):
    """Left alone, Eigen would then free the library's memory in another way than it was got."""
    assert configure(tmp_path, "-DCMAKE_CXX_FLAGS=-march=native")[0] == 0
    commands = json.loads((tmp_path / "build/compile_commands.json").read_text())
    (entry,) = (entry for entry in commands if entry["file"].endswith("/pagmo/cma_es.cpp"))
    words = shlex.split(entry["command"])
    (tmp_path / "main.cpp").write_text(
        '#include "blinksweep/fit/search/cma_es.hpp"\n'
        "int main() { return blinksweep::fit::CmaEs({0.5, 0.5}, 8, 1).ask().size() != 8; }\n")
    subprocess.run([*words[:words.index("-o")], entry["file"], "main.cpp", "-lpagmo",
                    "-lboost_serialization", "-o", "search"], cwd=tmp_path, check=True)
    assert subprocess.run([tmp_path / "search"]).returncode == 0


def test_a_serial_hdf5_stops_cmake(tmp_path):
    message = failed_configuration(tmp_path, "-DHDF5_C_COMPILER_EXECUTABLE=/usr/bin/h5cc")
    assert "is serial" in message and "libhdf5-openmpi-dev" in message


@pytest.mark.parametrize("version, usable", [("1.12.0", False), ("1.12.1", True)])
def test_an_hdf5_that_cannot_turn_its_locks_off_stops_cmake(tmp_path, version, usable):
    (tmp_path / "FindHDF5.cmake").write_text(
        f"include(${{CMAKE_ROOT}}/Modules/FindHDF5.cmake)\nset(HDF5_VERSION {version})\n")
    status, message = configure(tmp_path, f"-DCMAKE_MODULE_PATH={tmp_path}")
    assert (status == 0) == usable
    assert usable or "the one here is 1.12.0" in message and "1.12.1 or later" in message


def test_another_system_than_linux_stops_cmake(tmp_path):
    assert "needs Linux" in failed_configuration(tmp_path, "-DCMAKE_SYSTEM_NAME=FreeBSD")


def test_highway_needs_no_cmake_package_but_must_be_new_enough(tmp_path):
    packages = [*Path("/usr/lib").glob("*/cmake/hwy"), *Path("/lib").glob("*/cmake/hwy")]
    hidden = "-DCMAKE_IGNORE_PATH=" + ";".join(map(str, packages))
    (tmp_path / "old/hwy").mkdir(parents=True)
    (tmp_path / "old/hwy/highway.h").write_text(
        "#define HWY_MAJOR 0\n#define HWY_MINOR 17\n#define HWY_PATCH 1\n")
    message = failed_configuration(tmp_path, hidden, f"-DHWY_INCLUDE_DIR={tmp_path / 'old'}")
    assert "Highway, 1.0 or later (the one here is 0.17.1)" in message
    assert configure(tmp_path, hidden)[0] == 0
    assert "HWY_LIBRARY:FILEPATH=/usr/lib" in (tmp_path / "build/CMakeCache.txt").read_text()


def test_a_missing_random123_is_downloaded_and_checked(tmp_path):
    shutil.copytree("/usr/include/Random123", tmp_path / "release/include/Random123")
    archive = Path(shutil.make_archive(tmp_path / "release", "gztar", tmp_path, "release"))
    hidden = "-DCMAKE_IGNORE_PATH=/usr/include;/include"
    # The first try finds the other libraries, which hiding their folder would lose.
    assert configure(tmp_path, "-DRANDOM123_URL=")[0] == 0
    message = failed_configuration(tmp_path, hidden, "-URANDOM123_INCLUDE_DIR",
                                   f"-DRANDOM123_URL={archive.as_uri()}.missing")
    assert "Random123 (cannot download" in message and "CMAKE_PREFIX_PATH" in message
    assert "wrong checksum" in failed_configuration(tmp_path, f"-DRANDOM123_URL={archive.as_uri()}")
    checksum = hashlib.sha256(archive.read_bytes()).hexdigest()
    assert configure(tmp_path, f"-DRANDOM123_SHA256={checksum}")[0] == 0
    header = (tmp_path / "build/random123/include/Random123/threefry.h").resolve(strict=True)
    assert tmp_path / "build" in header.parents


@pytest.mark.parametrize("name, asks_apt", [("blinksweep", False), ("base", True)])
def test_an_active_environment_leaves_apt_alone(tmp_path, name, asks_apt):
    # No package seems installed, and calls to apt are only noted.
    for program, text in {"dpkg-query": "exit 1", "apt-get": f"touch '{tmp_path}/asked'",
                          "sudo": 'exec "$@"'}.items():
        (tmp_path / program).write_text(f"#!/bin/sh\n{text}\n")
        (tmp_path / program).chmod(0o755)
    subprocess.run([ROOT / "scripts/install-packages"], check=True,
                   env={"PATH": f"{tmp_path}:{os.environ['PATH']}", "CONDA_DEFAULT_ENV": name,
                        "CONDA_PREFIX": str(tmp_path)})
    assert (tmp_path / "asked").exists() == asks_apt
