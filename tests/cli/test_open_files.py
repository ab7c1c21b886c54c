"""Commands under a limit on open files, and files that cannot be opened."""

import os
import resource
import shutil

import pytest

from harness import assert_same_bits, blinksweep, run_sweep


def at_most_open(count):
    return lambda: resource.setrlimit(resource.RLIMIT_NOFILE, (count, count))


@pytest.fixture(scope="module")
def shards(tmp_path_factory):
    folder = tmp_path_factory.mktemp("shards")
    return [run_sweep(folder, f"part{index}", "--shard", f"{index}/2") for index in range(2)]


def test_more_parts_are_merged_than_can_be_open_at_once(shards, tmp_path):
    parts = [shutil.copy(shards[0], tmp_path / f"{index}.h5") for index in range(30)]
    blinksweep("merge", *parts, shards[1], "-o", tmp_path / "all.h5", preexec_fn=at_most_open(12))
    assert_same_bits(tmp_path / "all.h5", run_sweep(tmp_path, "whole"))


def test_running_out_of_open_files_is_named_as_the_cause(shards, tmp_path):
    # The three streams and the lock leave none for a part.
    message = blinksweep("merge", *shards, "-o", tmp_path / "all.h5", status=2,
                         preexec_fn=at_most_open(4)).stderr
    assert "Too many open files" in message and "HDF5" not in message and "damaged" not in message


@pytest.mark.parametrize("make, says", [
    (lambda path: None, "No such file"), (os.mkdir, "Is a directory"),
    (lambda path: path.symlink_to(path), "symbolic links"), (os.mkfifo, "not HDF5")])
def test_why_a_file_cannot_be_read_is_named(shards, tmp_path, make, says):
    path, output = tmp_path / "a.h5", tmp_path / "output"
    make(path)
    for words in (["summary", path], ["merge", shards[0], path, "-o", output]):
        assert says in blinksweep(*words, status=2).stderr
    message = blinksweep("plot", shards[0], "--trace", path, "-o", output, status=2).stderr
    assert says.replace("not HDF5", "not a trace") in message
