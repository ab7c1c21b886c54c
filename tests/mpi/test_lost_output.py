"""A sweep outlives whatever reads its output."""

import fcntl
import os
import pty
import termios

import pytest

from harness import Job, counts, write_sweep


def run_words(folder, **sweep):
    path = write_sweep(folder / "a.yaml", {"trials": 20}, realizations=30, **sweep)
    return "run", path, "-o", folder / "a.h5", "--threads", 1


@pytest.mark.parametrize("ranks", [None, 2])
@pytest.mark.parametrize("limits, status", [([500], 0), ([70, 500], 1)])
def test_a_closed_pipe_changes_neither_results_nor_status(tmp_path, ranks, limits, status):
    # Each task that fails is one more message, and mpirun bears only a few.
    reader, writer = os.pipe()
    with Job(*run_words(tmp_path, axes={"v_limit": limits}), ranks=ranks, stdout=writer,
             stderr=writer) as job:
        os.close(writer)
        assert os.read(reader, 1)
        os.close(reader)
        assert job.finish()[0] == status
    assert counts(tmp_path / "a.h5") == (30, 30 * status, 0)


def test_a_terminal_that_hangs_up_does_not_end_a_run(tmp_path):
    screen, terminal = pty.openpty()
    with Job(*run_words(tmp_path), stdin=terminal, stdout=terminal, stderr=terminal,
             preexec_fn=lambda: fcntl.ioctl(0, termios.TIOCSCTTY, 0), env={"TERM": "xterm"}) as job:
        os.close(terminal)
        assert os.read(screen, 1)
        os.close(screen)
        assert job.finish()[0] == 0
    assert counts(tmp_path / "a.h5") == (30, 0, 0)


def test_a_summary_that_is_lost_to_a_full_disk_is_still_an_error(tmp_path):
    with open("/dev/full", "w") as full, Job(*run_words(tmp_path), stdout=full) as job:
        status, messages = job.finish()
    assert status == 1 and "cannot write to standard output" in messages
