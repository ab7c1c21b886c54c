"""What `blinksweep plot` does with the files that it finds, and which Python it takes."""

import os
import shutil
import sys
import zipfile

import pytest

from harness import ROOT, blinksweep
from plot_fixtures import failed_sweep, plot

OURS = {"correlation.png", "correlation.pdf", "correlation.csv", "report.html",
        "summary-detail.json"}


@pytest.fixture(scope="module")
def results(tmp_path_factory):
    return failed_sweep(tmp_path_factory.mktemp("failed"))


def test_warnings_can_be_left_to_the_report(results, tmp_path):
    assert "the file is unfinished" in plot(results, tmp_path).stderr
    assert "warning" not in plot(results, tmp_path, "--no-warnings").stderr
    assert "the file is unfinished" in (tmp_path / "report.html").read_text()


def test_the_users_files_are_renamed_with_a_note_and_ours_are_replaced(results, tmp_path):
    theirs = ["heat-maps.png", "correlation.pdf", "report.html", "summary-detail.json"]
    for name in [*theirs, "report.kept.html"]:
        (tmp_path / name).write_text(f'"my {name}"\n')
    messages = plot(results, tmp_path).stderr
    kept = ["heat-maps.kept.png", "correlation.kept.pdf", "report.kept-2.html",
            "summary-detail.kept.json"]
    for old, new in zip(theirs, kept):
        assert (tmp_path / new).read_text() == f'"my {old}"\n'
        assert f"{tmp_path / old} is not as blinksweep wrote it, so it is now {new}" in messages

    edited = (tmp_path / "report.html").read_bytes().replace(b"<main>", b"<main>My remark")
    (tmp_path / "report.html").write_bytes(edited)
    assert plot(results, tmp_path).stderr.count("note:") == 1
    assert (tmp_path / "report.kept-3.html").read_bytes() == edited
    assert set(os.listdir(tmp_path)) == {*OURS, *kept, "report.kept.html", "report.kept-3.html"}


def test_a_folder_of_the_first_release_is_redrawn(results, tmp_path):
    with zipfile.ZipFile(ROOT / "tests/cli/data/format-1-figures.zip") as archive:
        archive.extractall(tmp_path)
    assert set(os.listdir(tmp_path)) == OURS - {"correlation.csv"}
    shutil.copy(ROOT / "docs/replication/studies.png", tmp_path / "study.png")
    assert plot(results, tmp_path).stderr.count("note:") == 1
    assert set(os.listdir(tmp_path)) == {*OURS, "study.kept.png"}
    assert b"failed.h5" in (tmp_path / "report.html").read_bytes()


def test_the_python_on_the_path_comes_before_the_systems(results, tmp_path):
    python = tmp_path / "python3"
    python.write_text(f'#!/bin/sh\necho "$2" >>"{tmp_path}/log"\nexec "{sys.executable}" "$@"\n')
    python.chmod(0o755)
    blinksweep("plot", results, "-o", tmp_path / "figures",
               env={"PATH": f"{tmp_path}:{os.environ['PATH']}", "BLINKSWEEP_PYTHON": ""})
    assert (tmp_path / "log").read_text().endswith("draw.py\n")


@pytest.mark.parametrize("module, text, says", [
    ("matplotlib", "__version__ = '3.4.3'", "has matplotlib 3.4.3"),
    ("jinja2", "raise ImportError('gone')", "cannot import jinja2 (gone)")])
def test_what_the_python_lacks_is_named(results, tmp_path, module, text, says):
    (tmp_path / f"{module}.py").write_text(text)
    result = blinksweep("plot", results, "-o", tmp_path / "figures", status=1,
                        env={"PYTHONPATH": str(tmp_path), "BLINKSWEEP_PYTHON": sys.executable})
    assert "matplotlib 3.5 or later" in result.stderr and says in result.stderr
    assert not (tmp_path / "figures").exists()
