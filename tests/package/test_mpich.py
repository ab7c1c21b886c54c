"""MPICH installed beside the Open MPI that the program is built with."""

import os
import shutil
import subprocess

import pytest

from harness import PROGRAM, environment, failed_configuration, write_sweep

pytestmark = [pytest.mark.mpich,
              pytest.mark.skipif(not shutil.which("h5pcc.mpich"),
                                 reason="needs mpich and libhdf5-mpich-dev")]

MPICH = "-DMPI_C_COMPILER=mpicc.mpich", "-DMPI_CXX_COMPILER=mpicxx.mpich"
HDF5_FOR_MPICH = "-DHDF5_C_COMPILER_EXECUTABLE=/usr/bin/h5pcc.mpich"


def test_cmake_names_a_boost_for_another_mpi(tmp_path):
    message = failed_configuration(tmp_path, *MPICH, HDF5_FOR_MPICH)
    assert "is MPICH or a relative, but: Boost.MPI (" in message
    assert message.count("is built for Open MPI") == 1


def test_cmake_names_an_hdf5_for_another_mpi(tmp_path):
    message = failed_configuration(tmp_path, HDF5_FOR_MPICH)
    assert "is Open MPI, but: HDF5 (" in message and "is built for MPICH" in message


def test_the_wrong_mpirun_is_named(tmp_path):
    write_sweep(tmp_path / "a.yaml")
    result = subprocess.run(["mpirun.mpich", "-np", "3", PROGRAM, "run", "a.yaml", "-o", "a.h5"],
                            env=environment(), cwd=tmp_path, capture_output=True, text=True,
                            stdin=subprocess.DEVNULL, timeout=120)
    assert result.returncode == 2
    assert result.stderr.count("mpirun started 3 ranks, but each is alone") == 1
    assert "built with Open MPI" in result.stderr and os.listdir(tmp_path) == ["a.yaml"]
