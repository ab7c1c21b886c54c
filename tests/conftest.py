import os
import tempfile

import pytest

pytest.register_assert_rewrite("harness")


def pytest_addoption(parser):
    parser.addoption("--kills", type=int, default=12, help="runs to kill at random moments")


@pytest.fixture(scope="session", autouse="PYTEST_XDIST_WORKER" in os.environ)
def own_open_mpi_folder():
    """An mpirun that ends removes Open MPI's shared folder, even as another is starting in it."""
    with tempfile.TemporaryDirectory() as folder:
        os.environ["OMPI_MCA_orte_tmpdir_base"] = folder
        yield


@pytest.fixture(scope="session")
def optimiser():
    from harness import blinksweep  # not above, where its assertions would not yet be rewritten

    if "optimiser: none" in blinksweep("--version").stdout:
        pytest.skip("the program was built without pagmo")


@pytest.fixture
def python_user(monkeypatch, tmp_path):
    """In an empty folder, with the program where the package finds it."""
    from harness import PROGRAM, environment

    for name, value in environment(BLINKSWEEP=str(PROGRAM)).items():
        monkeypatch.setenv(name, value)
        if name.startswith("OMPI_ALLOW"):  # the package must see to that
            monkeypatch.delenv(name)
    monkeypatch.chdir(tmp_path)


@pytest.hookimpl(hookwrapper=True)
def pytest_runtest_makereport():
    report = (yield).get_result()
    if report.skipped and os.environ.get("BLINKSWEEP_FORBID_SKIPS"):
        report.outcome = "failed"
        report.longrepr = f"skipped, which BLINKSWEEP_FORBID_SKIPS forbids: {report.longrepr}"
