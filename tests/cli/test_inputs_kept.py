"""No command writes over one of its inputs, by whatever name."""

import os
import shutil
from pathlib import Path

import pytest

from fits import endless_fit, fit, needs_optimiser
from harness import blinksweep, counts, run_sweep, write_sweep
from plot_fixtures import record_trace

SPELLINGS = ["same", "roundabout", "symbolic link", "hard link", "linked folder"]


def other_name(path, spelling):
    folder, link = path.parent, path.with_name("link")
    if spelling == "roundabout":
        return f"{folder}/../{folder.name}/./{path.name}"
    if spelling == "linked folder":
        link.symlink_to(".")
        return link / path.name
    if spelling == "same":
        return path
    (os.link if spelling == "hard link" else os.symlink)(path, link)
    return link


def contents(folder):
    return {path.name: path.read_bytes() for path in folder.iterdir() if path.is_file()}


def assert_refused(folder, *words):
    before = contents(folder)
    assert "would overwrite" in blinksweep(*words, status=2).stderr
    assert contents(folder) == before


@pytest.fixture(scope="module")
def made(tmp_path_factory):
    folder = tmp_path_factory.mktemp("shards")
    return [run_sweep(folder, f"part{index}", "--shard", f"{index}/2") for index in range(2)]


@pytest.fixture
def shards(made, tmp_path):
    return [Path(shutil.copy(shard, tmp_path)) for shard in made]


@needs_optimiser
@pytest.mark.parametrize("spelling", SPELLINGS)
def test_a_fit_file_that_began_as_an_answer_is_kept(tmp_path, spelling):
    sweep = endless_fit(tmp_path / "a.yaml", 1)
    fit(sweep, "--write", tmp_path / "best.yaml")
    first_line = (tmp_path / "best.yaml").read_text().splitlines(keepends=True)[0]
    sweep.write_text(first_line + sweep.read_text())
    name = other_name(sweep, spelling)
    assert_refused(tmp_path, "fit", sweep, "-o", tmp_path / "new.h5", "--write", name)
    assert_refused(tmp_path, "fit", sweep, "-o", name)


@needs_optimiser
@pytest.mark.parametrize("output, answer", [("a", "./a"), ("a.building", "a"), ("a", "a.lock")])
def test_a_fits_two_outputs_stay_apart(tmp_path, output, answer):
    assert_refused(tmp_path, "fit", endless_fit(tmp_path / "a.yaml", 1), "-o",
                   f"{tmp_path}/{output}", "--write", f"{tmp_path}/{answer}")


@pytest.mark.parametrize("spelling", SPELLINGS)
def test_results_are_kept(shards, tmp_path, spelling):
    name = other_name(shards[0], spelling)
    assert_refused(tmp_path, "merge", *shards, "-o", name)
    for command in ("merge", "trace", "plot"):
        assert_refused(tmp_path, command, shards[0], "-o", name)


@pytest.mark.parametrize("command", ["merge", "trace"])
@pytest.mark.parametrize("suffix", [".building", ".lock"])
def test_an_input_named_like_a_temporary_file_is_kept(shards, tmp_path, command, suffix):
    source = shards[0].rename(tmp_path / f"new.h5{suffix}")
    assert_refused(tmp_path, command, source, "-o", tmp_path / "new.h5")


def test_an_input_named_like_a_figure_stays_where_it_is(shards, tmp_path):
    trace = record_trace(shards[0], tmp_path / "correlation.png")
    assert_refused(tmp_path, "plot", shards[0], "--trace", trace, "-o", tmp_path)
    assert_refused(tmp_path, "plot", shards[0].rename(tmp_path / "report.html"), "-o", tmp_path)


def test_a_pattern_may_name_the_earlier_merge_too(shards, tmp_path):
    merged = tmp_path / "all.h5"
    blinksweep("merge", shards[0], "-o", merged)
    blinksweep("merge", merged, shards[1], "-o", merged)
    assert counts(merged) == (2, 0, 0)
    assert_refused(tmp_path, "merge", merged, "-o", merged)


@pytest.mark.parametrize("name, output", [("a", "./a"), ("a.lock", "a"), ("a.building", "a")])
def test_a_run_keeps_its_sweep_file(tmp_path, name, output):
    assert_refused(tmp_path, "run", write_sweep(tmp_path / name), "-o", f"{tmp_path}/{output}")
