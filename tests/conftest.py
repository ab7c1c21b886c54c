import os

import pytest

pytest.register_assert_rewrite("harness")


def pytest_addoption(parser):
    parser.addoption("--kills", type=int, default=12, help="runs to kill at random moments")


def pytest_collection_modifyitems(items):
    """The SLURM tests mostly wait, so they start first, and the others run meanwhile."""
    items.sort(key=lambda item: item.get_closest_marker("slurm") is None)


@pytest.fixture(scope="session")
def optimiser():
    from harness import blinksweep  # not above, where its assertions would not yet be rewritten

    if "optimiser: none" in blinksweep("--version").stdout:
        pytest.skip("the program was built without pagmo")


@pytest.hookimpl(hookwrapper=True)
def pytest_runtest_makereport():
    report = (yield).get_result()
    if report.skipped and os.environ.get("BLINKSWEEP_FORBID_SKIPS"):
        report.outcome = "failed"
        report.longrepr = f"skipped, which BLINKSWEEP_FORBID_SKIPS forbids: {report.longrepr}"
